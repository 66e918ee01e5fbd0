"""Quantities that leave a trace, declared tables, and the calculation of a project."""
