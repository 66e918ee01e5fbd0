"""What register entries and log records share: they are kept as revisions that are only ever added."""
