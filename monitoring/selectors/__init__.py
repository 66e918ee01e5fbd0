"""Queries. None of them changes anything."""
