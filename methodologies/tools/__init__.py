"""The tools that methodologies call, each written once.

A tool's module lists what a methodology must declare to use it: FACTORS, DEFAULTS, and any TABLES, OPTIONS,
CHECKS and RULINGS.
"""
