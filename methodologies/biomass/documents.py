"""The two biomass texts. TGO's also holds tools that others call."""

from methodologies.engine.citations import Document
from methodologies.tools.documents import TVER

__all__ = ["TOOL16", "TVER"]

TOOL16 = Document("CDM TOOL16 v02.0 draft", equations=8)
