"""Thai catalogues, one for each area of the code. `python -m husk.translations --help` says how to update them."""
