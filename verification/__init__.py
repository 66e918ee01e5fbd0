"""Submissions, findings, opinions and the verifier's desk."""
