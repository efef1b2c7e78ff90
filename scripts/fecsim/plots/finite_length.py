"""How many bits a code of length n can carry at a given word-error rate, on symmetric and erasure channels."""

from __future__ import annotations

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# Terms this far below the target, in nats, cannot move a sum that equals it.
NEGLIGIBLE = 50


@dataclass(frozen=True)
class Memoryless:
    """Each symbol of q is hit with probability 0 < p < 1: erased, or changed to any other alike."""

    q: int
    p: float
    erases: bool

    @property
    def capacity(self) -> float:
        """In bits per use."""
        q, p = self.q, self.p
        if self.erases:
            return (1 - p) * math.log2(q)
        return max(0.0, math.log2(q) + p * (math.log2(p) - math.log2(q - 1)) + (1 - p) * math.log2(1 - p))

    def normal_bits(self, n: int, target: float) -> float:
        """The normal approximation of Polyanskiy, Poor and Verdú."""
        q, p = self.q, self.p
        # The information density takes two values, this far apart.
        gap = math.log2(q) if self.erases else abs(math.log2((1 - p) * (q - 1)) - math.log2(p))
        third_order = 0 if self.erases else math.log2(n) / 2
        return n * self.capacity + gap * math.sqrt(n * p * (1 - p)) * NormalDist().inv_cdf(target) + third_order

    def rcu_bits(self, n: int, target: float) -> float:
        """log2 of the size M at which the random-coding union bound equals the target."""
        chance, share = self._outcomes(n, target)
        matters = chance > math.log(target) - NEGLIGIBLE
        chance, share = chance[matters], share[matters]
        rivals = _solve(lambda rivals: _log_sum(chance + np.minimum(0, rivals + share)), math.log(target),
                        math.log(target), n * math.log(self.q) + 1)
        return float(np.logaddexp(0, rivals)) / math.log(2)

    def converse_bits(self, n: int, target: float) -> float:
        """log2 of the size M beyond which every code errs more often than the target."""
        chance, share = self._outcomes(n, target)
        if self.erases:
            matters = chance > math.log(target) - NEGLIGIBLE
            chance, share = chance[matters], share[matters]

            def log_error(size: float) -> float:
                crowded = size + share > 0
                return _log_sum(chance[crowded] + np.log(-np.expm1(-size - share[crowded])))

            return _solve(log_error, math.log(target), 0, n * math.log(self.q) + NEGLIGIBLE) / math.log(2)

        # The smallest ball that the noise leaves with the target's probability: whole shells, and part of one more.
        beyond = np.append(np.logaddexp.accumulate(chance[::-1])[-2::-1], -np.inf)
        shell = int(np.argmax(beyond <= math.log(target)))
        outside = min(1.0, (target - math.exp(beyond[shell])) / math.exp(chance[shell]))
        inner = math.exp(share[shell - 1] - share[shell]) if shell else 0
        return -float(share[shell] + math.log(1 - outside * (1 - inner))) / math.log(2)

    def _outcomes(self, n: int, target: float) -> tuple[Floats, Floats]:
        """By number of hits, the logs of its probability and of the share of words as likely as the sent or more."""
        # Past p = 1 - 1/q the furthest words are the likeliest.
        backwards = self.p > 1 - 1 / self.q
        # By Hoeffding's inequality, more hits than this are negligible.
        most = math.ceil(n * self.p + math.sqrt(n * (NEGLIGIBLE - math.log(target)) / 2))
        hits = np.arange((n if backwards else min(n, most)) + 1)
        ways = np.concatenate([[0], np.cumsum(np.log((n - hits[:-1]) / hits[1:]))])
        chance = ways + hits * math.log(self.p) + (n - hits) * math.log1p(-self.p)
        if self.erases:
            return chance, (hits - n) * math.log(self.q)
        order = slice(None, None, -1 if backwards else 1)
        shells = (ways + hits * math.log(self.q - 1))[order]
        return chance[order], np.logaddexp.accumulate(shells) - n * math.log(self.q)


def _log_sum(logs: Floats) -> float:
    return float(np.logaddexp.reduce(logs, initial=-np.inf))


def _solve(rising: Callable[[float], float], value: float, low: float, high: float) -> float:
    """The largest argument at which a rising function is at most the value."""
    for _ in range(56):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) <= value else (low, middle)
    return low
