import math
from decimal import Decimal

import pytest

from methodologies.tools.student import two_sided_quantile


@pytest.mark.parametrize("confidence", [80, 90, 95])
def test_one_and_two_degrees_agree_with_their_closed_forms(confidence):
    share = confidence / 100
    assert str(two_sided_quantile(1, confidence)) == f"{math.tan(math.pi * share / 2):.9f}"
    assert str(two_sided_quantile(2, confidence)) == f"{share * math.sqrt(2 / (1 - share**2)):.9f}"


# As scipy.special.stdtrit gives them, on which Husk 0.1.0's figures rest.
@pytest.mark.parametrize(
    ("degrees", "confidence", "quantile"),
    [
        (3, 95, "3.182446305"),
        (4, 90, "2.131846786"),
        (9, 90, "1.833112933"),
        (30, 95, "2.042272456"),
        (49, 80, "1.299068785"),
        (500, 80, "1.283247021"),
        (20000, 95, "1.960082605"),
    ],
)
def test_a_quantile_is_right_to_nine_places(degrees, confidence, quantile):
    assert two_sided_quantile(degrees, confidence) == Decimal(quantile)


@pytest.mark.parametrize(("degrees", "confidence"), [(0, 90), (5, 100)])
def test_a_quantile_that_does_not_exist_is_refused(degrees, confidence):
    with pytest.raises(ValueError, match="needs a degree of freedom"):
        two_sided_quantile(degrees, confidence)
