"""Every change to periods, records and imports."""
