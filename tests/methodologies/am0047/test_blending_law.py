import pytest

from methodologies.cdm_am0047.document import AM0047
from methodologies.engine.calculation import calculate
from tests.methodologies.am0047.plant import (
    blend,
    dated,
    diesel,
    exactly,
    plant,
    plant_dataset,
    term,
)
from tests.support.calculating import codes, rulings
from tests.support.worked import worked

NET = 2411  # 2565 - 154 - 0


@worked(AM0047, 40, "41a")
@pytest.mark.parametrize(
    ("average", "reductions"), [("4.49", NET), ("4.5", "1808.25"), ("4.51", "1808.25"), (None, "1808.25")]
)
def test_a_law_counts_unless_the_country_is_shown_to_fall_under_nine_tenths_of_it(average, reductions):
    values = plant(regulation=[dated(required=5, national_average=average)]).slices[0].values
    assert values["ER"] == exactly(reductions)  # 2411 x (1 - 5/20)
    assert values["ER_reg"] == NET - exactly(reductions)


@worked(AM0047, "41b")
def test_several_blends_are_weighted_by_their_mass():
    # (4000 x 0.75 + 6000 x 0.5) / 10000; the blend above B20 would have raised it.
    blends = [blend(4000), blend(6000, 10), blend(1000, 50)]
    assert term("ER", blends=blends, regulation=[dated(required=5)]) == exactly("1446.6")


@pytest.mark.parametrize(("required", "reductions"), [(19, "120.55"), (20, 0), (25, "-602.75")])
def test_blending_less_than_the_law_requires_makes_a_deficit(required, reductions):
    result = plant(regulation=[dated(required=required)])
    assert result.slices[0].values["ER"] == exactly(reductions)
    assert ("blends-within-the-law" in codes(result)) == (required >= 20)


@pytest.mark.parametrize(("required", "reductions"), [(5, "-441.75"), (25, "-147.25")])
def test_two_negatives_make_no_credit(required, reductions):
    result = plant(fuel=[diesel("plant", 1_000_000)], regulation=[dated(required=required)])  # 2411 - 3000 = -589
    assert result.slices[0].values["ER"] == exactly(reductions)
    assert ("no-credit-from-two-negatives" in rulings(result)) == (required == 25)


@pytest.mark.parametrize("blends", [[], [blend(fraction=30)]])
def test_emissions_count_in_full_where_no_blend_qualifies(blends):
    result = plant(blends=blends, regulation=[dated(required=5)])
    assert result.slices[0].values["ER"] == exactly("-372.4")  # 154 + 218.4
    assert "no-blends" in rulings(result)


def test_a_period_with_no_word_on_the_law_has_no_result_but_keeps_its_other_terms():
    result = calculate(plant_dataset(regulation=[]))
    assert "regulation" in str(result.problems[0])
    assert (result.slices[0].values["ER"], result.slices[0].values["BE"]) == (None, 2565)


def test_an_average_must_be_given_in_every_record_to_set_the_law_aside():
    assert term("ER", regulation=[dated(required=4, national_average=1), dated(required=6)]) == exactly("1808.25")
