"""Calculations from what is expected or supposed: the plan for a crediting period, and what-if trials."""
