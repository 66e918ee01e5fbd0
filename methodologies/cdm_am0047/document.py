"""The text, and the parts of it that have no number."""

from methodologies.engine.citations import Document
from methodologies.engine.text import _

AM0047 = Document("CDM AM0047 v02 (draft)", equations=42)

APPLICABILITY = AM0047.part(_("applicability"))
BOUNDARY = AM0047.part(_("project boundary"))
SCENARIO = AM0047.part(_("baseline scenario"))
ADDITIONALITY = AM0047.part(_("additionality"))
ELECTRICITY_USE = AM0047.part(_("emissions from electricity consumption"))
FUEL_USE = AM0047.part(_("emissions from fossil fuel consumption"))
BLENDING_RULES = AM0047.part(_("Table 3"))
RENEWAL = AM0047.part(_("renewal of the crediting period"))
MONITORING = AM0047.part(_("monitoring methodology"))
