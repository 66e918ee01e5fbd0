"""The two biomass tools as components, in `tver` and `tool16`, and what they share, which cites the TGO text."""
