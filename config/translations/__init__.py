"""Thai catalogues, one for each area of the code. `python -m config.translations --help` says how to update them."""
