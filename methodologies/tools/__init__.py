"""The tools that methodologies call, each written once.

Each module has a `Component` for a methodology's `uses`, and the functions that then calculate with it.
"""
