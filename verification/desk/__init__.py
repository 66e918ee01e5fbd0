"""What helps a verifier decide where to look."""
