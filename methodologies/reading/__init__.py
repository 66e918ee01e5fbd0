"""Files to rows and back: the one reader behind the site, the API and `husk calc`."""
