"""Small AM0025 projects whose numbers can be followed by hand.

With φ 1, OX 0, F 0.5, DOCf 0.5, MCF 1 and GWP 30, a tonne of decayed carbon is 30 x 16/12 x 0.25 = 10 tCO2e.
Food has DOC 0.2 and k = ln 2, so half of what is left decays each year: a tonne gives 1, 0.5, 0.25... tCO2e.
"""

from methodologies.cdm_am0025 import METHODOLOGY
from tests.support import calculating
from tests.support.calculating import factor, near

DAY = "2023-06-30"
TWO_YEARS = (("2023-01-01", "2023-12-31"), ("2024-01-01", "2024-12-31"))
THREE_YEARS = (*TWO_YEARS, ("2025-01-01", "2025-12-31"))

_FACTORS = (
    factor("gwp_ch4", 30),
    factor("gwp_n2o", 300),
    factor("grid_ef", "0.5 tCO2/MWh"),
    factor("swds_phi", 1),
    factor("swds_ox", 0),
    factor("swds_mcf", 1),
    factor("adjustment_factor", 0),
    factor("doc", "0.2", "food"),
    factor("decay_rate", "0.6931471805599453094172321214581765680755 1/yr", "food"),
    factor("fossil_fraction", 0, "food"),
    factor("fossil_fraction", 1, "plastics"),
    factor("stack_n2o", "50 g/t"),
    factor("stack_ch4", "100 g/t"),
    factor("fuel_ncv", "40 MJ/L", "diesel"),
    factor("fuel_ef", "0.075 tCO2/GJ", "diesel"),
)


def record(date=DAY, **cells):
    return {"date": date, **cells}


def load(treatment, mass=1000, date=DAY, **cells):
    return record(date, treatment=treatment, mass=mass, **cells)


def sample(date=DAY, name="S1", **shares):
    return [record(date, sample=name, waste_type=kind, fraction=share) for kind, share in shares.items()]


def readings(*values, date=DAY):
    return [record(date, oxygen=value) for value in values]


def project(*, factors=(), without=(), **parts):
    """Unless told otherwise, 1,000 t of waste that is 80% food and 20% plastics go to composting with ample air."""
    replaced = {(each["factor"], each["key"], each["year"]) for each in factors}
    kept = [
        each
        for each in _FACTORS
        if each["factor"] not in without and (each["factor"], each["key"], None) not in replaced
    ]
    days = [end for _start, end in parts.get("periods", [(DAY, DAY)])]
    usual = {"composition": [row for day in days for row in sample(day, food=80, plastics=20)]}
    if "waste" not in parts:
        usual |= {"waste": [load("composting")], "oxygen": [record(day, oxygen=15) for day in days]}
    return {"scale": "large", "factors": [*kept, *factors], **usual, **parts}


def dataset(**parts):
    return calculating.dataset(METHODOLOGY, **project(**parts))


def run(**parts):
    return calculating.run(METHODOLOGY, **project(**parts))


def problems(**parts):
    return calculating.problems(METHODOLOGY, **project(**parts))


def assert_terms(result, **expected):
    """Each term's value in the one slice, or a list of its values in all."""
    for name, wanted in expected.items():
        found = [each.values[name] for each in result.slices]
        listed = wanted if isinstance(wanted, list) else [wanted]
        assert all(near(value, str(each)) for value, each in zip(found, listed, strict=True)), (name, found)
