"""Organisations, people, projects, registers, evidence and the audit log."""
