"""Monitoring periods, records and imports, and the pages on which data is entered."""
