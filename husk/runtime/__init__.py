"""The embedded runtime: a private PostgreSQL, the workers and the web server as children of one process."""
