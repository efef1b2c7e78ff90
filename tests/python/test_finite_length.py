import math
from fractions import Fraction

import pytest

from fecsim.plots.finite_length import Memoryless


def test_the_published_sizes_on_the_bsc_are_reproduced():
    channel = Memoryless(2, 0.11, erases=False)
    assert channel.rcu_bits(500, 1e-3) == pytest.approx(190.96, abs=0.005)
    assert channel.converse_bits(500, 1e-3) == pytest.approx(193.28, abs=0.005)
    dispersion = 0.11 * 0.89 * math.log2(0.89 / 0.11) ** 2
    normal = 500 * 0.500084 - 3.090232 * math.sqrt(500 * dispersion) + math.log2(500) / 2
    assert channel.normal_bits(500, 1e-3) == pytest.approx(normal, abs=1e-3)
    assert channel.capacity == pytest.approx(0.500084, abs=1e-6)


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
    channel = Memoryless(q, float(p), erases)
    assert channel.rcu_bits(n, float(rcu)) == pytest.approx(math.log2(size), abs=1e-6)
    if float(converse) > 0:
        assert channel.converse_bits(n, float(converse)) == pytest.approx(math.log2(size), abs=1e-6)


def test_a_bsc_that_flips_most_bits_is_as_good_as_one_that_flips_few():
    for bits in (Memoryless.rcu_bits, Memoryless.converse_bits, Memoryless.normal_bits):
        assert bits(Memoryless(2, 0.9, False), 100, 1e-3) == pytest.approx(bits(Memoryless(2, 0.1, False), 100, 1e-3))
