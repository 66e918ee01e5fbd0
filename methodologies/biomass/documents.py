"""The two biomass texts."""

from methodologies.engine.citations import Document

TVER = Document("TVER-TOOL-02-02 v01", equations=40)
TOOL16 = Document("CDM TOOL16 v02.0 draft", equations=8)
