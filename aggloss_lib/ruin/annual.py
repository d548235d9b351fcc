"""The surplus looked at once a year: a random walk, for any law of the year's claims."""

import math
from contextlib import suppress
from functools import cached_property

import numpy as np

from .._numerics import checks
from .._numerics.checks import Array
from .._progress import progress
from ..distributions.loss import Loss
from ..reinsurance import Franchise, Layer
from ._walk import Walk
from .surplus import ROUNDING, SurplusProcess


class AnnualRiskProcess(SurplusProcess):
    """The surplus U(n) = u + nc - S₁ - ... - Sₙ at each year end (lesson 24).

    `total` is one year's claims, as any `Loss`, and the years are independent. Give the yearly
    `premium` c, or the `loading` θ in c = (1 + θ) E[total]. A horizon is a whole number of years.
    The ruin probability obeys ψ(u, n) = P(S > u + c) + E[ψ(u + c - S, n - 1); S ≤ u + c].

    >>> A = AnnualRiskProcess(Discrete({0: 0.75, 2: 0.25}), premium=1)
    >>> round(A.ruin_probability(0, horizon=3), 6), round(A.ruin_probability(0), 6)
    (0.296875, 0.333333)
    """

    @property
    def _safe(self) -> bool:
        return self.total.support()[1] <= self.premium + ROUNDING * abs(self.premium)

    def _horizon(self, horizon: float) -> float:
        wanted = "a whole number of years, 0 or more"
        return checks.number("horizon", horizon, wanted, lambda n: n >= 0 and n == np.floor(n))

    @cached_property
    def _walk(self) -> Walk:
        R = 0.0  # with no adjustment coefficient, Lundberg's bound is 1
        with suppress(ValueError):
            R = self.adjustment_coefficient()
        return Walk(self.total, self.premium, self.margin, R)

    def _ruin_ever(self, u: Array) -> Array:
        return self._walk.ruin(u, math.inf)

    def _ruin_by(self, u: Array, t: float) -> Array:
        years, (least, most) = math.ceil(t), self.total.support()
        funds = u + years * self.premium + ROUNDING * (u + years * abs(self.premium))
        if years == 1:
            return self.total.sf(funds)
        result = np.where(funds < years * least, 1.0, 0.0)
        if (open_ := (years * least <= funds) & (funds < years * most)).any():
            result[open_] = self._walk.ruin(u[open_], years)
        return result

    def _capital(self, p: Array) -> Array:
        return np.array([self._least_capital(level * (1 + 1e-9)) for level in p])

    def _least_capital(self, p: float) -> float:
        """By bisection, since ψ may fall in steps."""
        if self.ruin_probability(0) <= p:
            return 0.0
        enough = -math.log(p) / self._walk.R if self._walk.R else math.inf  # by Lundberg
        low, high = 0.0, min(self._walk.scale, enough)
        while high < enough and self.ruin_probability(high) > p:
            low, high = high, min(2 * high, enough)
        for _ in progress(range(40), "searching"):
            middle = (low + high) / 2
            low, high = (middle, high) if self.ruin_probability(middle) > p else (low, middle)
            if high - low < 1e-9 * high:
                break
        step = float(f"{high:.7g}")  # a step at 13 is not at 13.000000004
        return step if low <= step <= high and self.ruin_probability(step) <= p else high

    def _split(self, layer: Layer | Franchise) -> tuple[Loss, Loss]:
        return layer.retained(self.total), layer.ceded(self.total)

    def _corners_in(self, t: float) -> float:
        return t + 1

    def _simulate(self, t: float, size: int, rng: np.random.Generator) -> tuple[Array, Array]:
        claims = self.total.sample(size * int(t), rng).reshape(size, int(t))
        paid = np.column_stack([np.zeros(size), claims]).cumsum(axis=1)
        return np.tile(np.arange(t + 1), (size, 1)), paid
