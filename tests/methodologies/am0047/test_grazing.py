import pytest

from methodologies.cdm_am0047.document import AM0047
from methodologies.cdm_am0047.grazing import biomass_grazed
from tests.methodologies.am0047.plant import (
    biodiesel,
    dated,
    exactly,
    refusal,
    term,
)
from tests.support.calculating import q
from tests.support.worked import worked

# A parcel bears 10 kg x 2 x 200 + 1 kg x 5 x 200 = 5 t. Before the project the livestock ate 1250 kg a day.
ANIMALS = [
    {"animal": "cattle", "daily_intake": 10, "number_before": 100, "most_per_parcel": 2, "most_days": 200},
    {"animal": "goats", "daily_intake": 1, "number_before": 250, "most_per_parcel": 5, "most_days": 200},
]


def grazing(cattle=100, lost=0, days=100, **changes):
    parcels = [dated(parcel=name, animal="cattle", number=1, days=100) for name in "abc"]
    crowded = [
        dated(parcel="d", animal="cattle", number=4, days=100),
        dated(parcel="d", animal="goats", number=10, days=days),
    ]
    herds = [
        dated(animal="cattle", number=cattle, lost_otherwise=lost),
        dated(animal="goats", number=250, lost_otherwise=0),
    ]
    made = [biodiesel(from_grazing_land=400)]
    return {"animals": ANIMALS, "herds": herds, "parcels": parcels + crowded, "biodiesel": made} | changes


def claimed(**changes):
    return term("BE", **grazing(**changes)) / exactly("2.7")


@worked(AM0047, 42)
def test_grazing_is_intake_times_animals_times_days():
    kinds = [(q("10 kg/day"), q("4"), q("100 day")), (q("1 kg/day"), q("10"), q("50 day"))]
    assert biomass_grazed(kinds).value == exactly("4.5")


@pytest.mark.parametrize(("days", "tonnes"), [(99, 950), (100, 950), (101, 850)])
def test_the_share_of_over_grazed_parcels_is_discounted(days, tonnes):
    assert claimed(days=days) == tonnes


@pytest.mark.parametrize(("cattle", "lost", "tonnes"), [(101, 0, 950), (100, 0, 950), (75, 0, 870), (50, 25, 870)])
def test_a_fall_in_livestock_is_discounted_by_what_it_ate_unless_it_had_another_cause(cattle, lost, tonnes):
    assert claimed(cattle=cattle, lost=lost) == tonnes  # 25 cattle ate a fifth


@pytest.mark.parametrize(("cattle", "tonnes"), [(75, 770), (0, 550)])
def test_the_two_discounts_add_up_to_no_more_than_the_biodiesel_from_that_land(cattle, tonnes):
    assert claimed(cattle=cattle, days=101) == tonnes


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"parcels": []}, "parcels"),
        ({"herds": []}, "herds"),
        ({"animals": [], "herds": [], "parcels": []}, "animals"),
        ({"biodiesel": [biodiesel()]}, "from_grazing_land"),
    ],
)
def test_no_discount_is_assumed_where_the_monitoring_is_missing(changes, place):
    assert place in refusal(**grazing(**changes))


def test_grazing_land_that_never_had_livestock_is_refused_by_its_column():
    assert "number_before" in refusal(**grazing(animals=[each | {"number_before": 0} for each in ANIMALS]))
