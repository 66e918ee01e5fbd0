"""What the tools' and methodologies' sums run over."""

from methodologies.engine.quantity import Index
from methodologies.engine.text import _

BY_CATEGORY = Index("n", _("Category"))
BY_CYCLE = Index("c", _("Cycle"))
BY_FERTILISER = Index("i", _("Fertiliser"))
BY_FUEL = Index("i", _("Fuel"))
BY_HERD = Index("g", _("Kind of animal"))
BY_NITROGEN_SOURCE = Index("s", _("Source of nitrogen"))
BY_PARCEL = Index("k", _("Parcel"))
BY_ROUTE = Index("f", _("Route"))
BY_STRATUM = Index("i", _("Stratum"))
BY_TREATMENT = Index("t", _("Treatment"))
BY_WASTE_TYPE = Index("j", _("Type of waste"))
