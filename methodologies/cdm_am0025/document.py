"""The text that this package implements."""

from methodologies.engine.citations import Document
from methodologies.engine.text import _

AM0025 = Document("CDM AM0025 v11", equations=36)

APPLICABILITY = AM0025.part(_("applicability"))
BASELINE_SCENARIO = AM0025.part(_("baseline scenario"))
MONITORING = AM0025.part(_("monitored parameters"))
