"""A backup is one zip: manifest.json, database/<table>, files/<name> and the signing key."""
