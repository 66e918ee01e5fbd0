"""Everything that changes a project. Each service takes the acting user first."""
