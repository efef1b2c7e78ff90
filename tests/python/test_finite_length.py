import math
from fractions import Fraction

import pytest

from fecsim.simulator import worked_out

pytestmark = pytest.mark.usefixtures("program")


def test_the_published_sizes_on_the_bsc_are_reproduced():
    (converse, rcu, normal), = worked_out("sizes", "bsc", 2, 0.11, 1e-3, 500)
    assert (converse, rcu) == pytest.approx((193.28, 190.96), abs=0.005)
    dispersion = 0.11 * 0.89 * math.log2(0.89 / 0.11) ** 2
    assert normal == pytest.approx(250.042 - 3.090232 * math.sqrt(500 * dispersion) + math.log2(500) / 2, abs=1e-3)
    assert worked_out("capacities", "bsc", 2, 0.11) == pytest.approx([0.500084], abs=1e-6)


@pytest.mark.parametrize("erases", [False, True])
@pytest.mark.parametrize("q, n, k, p", [(2, 16, 5, "1/20"), (2, 23, 12, "1/100"), (4, 30, 9, "1/5"),
                                        (256, 40, 20, "1/10"), (2, 200, 20, "1/1000000")])
def test_the_sizes_invert_the_definitions_in_exact_arithmetic(q, n, k, p, erases):
    p, size = Fraction(p), q ** k
    rcu, converse, ball = 0, 0, 0
    for hits in range(n + 1):
        chance = math.comb(n, hits) * p ** hits * (1 - p) ** (n - hits)
        shell = math.comb(n, hits) * (q - 1) ** hits
        ball += shell
        rcu += chance * min(1, Fraction((size - 1) * (q ** hits if erases else ball), q ** n))
        lost = 1 - Fraction(q ** (n - hits), size) if erases else Fraction(ball - q ** (n - k), shell)
        converse += chance * min(1, max(0, lost))
    for place, rate in enumerate((converse, rcu)):
        if float(rate) > 0:
            # A hair more, so that rounding cannot cost the last word.
            sizes, = worked_out("sizes", "qec" if erases else "qsc", q, p, float(rate) * (1 + 1e-12), n)
            assert sizes[place] == pytest.approx(math.log2(size), abs=1e-4)


def test_a_bsc_that_flips_most_bits_is_as_good_as_one_that_flips_few():
    most, few = (worked_out("sizes", "bsc", 2, p, 1e-3, 100)[0] for p in (0.9, 0.1))
    assert most == pytest.approx(few, abs=1e-4)
