"""Global warming potentials."""

from methodologies.engine.components import Component
from methodologies.engine.factors import Factor
from methodologies.engine.text import _
from methodologies.tools.documents import DEFAULTS_FOLDER, IPCC

FACTORS = (
    Factor("gwp_ch4", _("Global warming potential of methane"), "tCO2e/tCH4", symbol="GWP_CH4", positive=True),
    Factor("gwp_n2o", _("Global warming potential of nitrous oxide"), "tCO2e/tN2O", symbol="GWP_N2O", positive=True),
)
DEFAULTS = DEFAULTS_FOLDER / "warming.csv"

POTENTIALS = Component(document=IPCC, factors=FACTORS, defaults=(DEFAULTS,))
