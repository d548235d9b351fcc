"""The classical risk process: Poisson claims, a steady premium, and a surplus always in view."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._numerics import checks
from .._numerics.checks import Array
from ..aggregates import Compound, Sum
from ..distributions import Discrete, Geometric, Mixture, Poisson
from ..distributions.loss import Loss, elementwise
from ..reinsurance import Franchise, Layer
from . import _curve, _seal
from .surplus import SurplusProcess


class RiskProcess(SurplusProcess):
    """The surplus U(t) = u + ct - S(t) in continuous time (Lundberg, Cramér; lessons 22 to 24).

    `total` is the compound Poisson claims of one unit of time. Give the `premium` c for that time,
    or the `loading` θ in c = (1 + θ) E[total], which may be zero or negative. The process has
    these three as attributes, with `rate` (λ), `claim` (X) and `margin` (c - E[total]).

    >>> R = RiskProcess(Compound(Poisson(2), Exponential(mean=1)), loading=0.25)
    >>> R.premium, round(R.ruin_probability(0), 6)
    (2.5, 0.8)
    """

    rate: float
    claim: Loss

    def __init__(
        self, total: Loss, *, loading: float | None = None, premium: float | None = None
    ) -> None:
        rate, claim = _rate_and_claim(total)
        self._set(rate=rate, claim=claim)
        super().__init__(total, loading=loading, premium=premium)

    def maximum_loss(self) -> Loss:
        """L, the most by which claims ever lead premiums, so that ψ(u) = P(L > u) (lesson 23).

        Each new record low of the surplus comes with probability 1 / (1 + θ), and beats the last
        by a ladder height with density P(X > x) / E[X]. So L is compound geometric (Pollaczek,
        Khinchine, Beekman).

        >>> R = RiskProcess(Compound(Poisson(2), Exponential(mean=1)), loading=0.25)
        >>> round(R.maximum_loss().mean(), 6)
        4.0
        """
        return self._maximum_loss

    @cached_property
    def _maximum_loss(self) -> Loss:
        self._require_positive_claims()
        if self._safe:
            return Discrete({0: 1})
        if self.margin <= 0:
            raise ValueError("The maximum loss is infinite unless the loading is above zero.")
        return Compound(Geometric(mean=1 / self.loading), self.claim.equilibrium())

    def approximate_ruin(self, u: ArrayLike, method: str) -> Any:
        """An approximation C exp(-ru) to the probability of ruin ever (lesson 23).

        "cramer" is exact as u grows: r is the adjustment coefficient R, and
        C = (c - λ E[X]) / (λ M'(R) - c). "de_vylder" is exact for the process with exponential
        claims whose surplus has the same three moments.

        >>> R = RiskProcess(Compound(Poisson(1), Gamma(shape=2, rate=2)), loading=0.2)
        >>> [round(R.approximate_ruin(10, method), 4) for method in ("cramer", "de_vylder")]
        [0.0882, 0.0882]
        """
        checks.one_of("method", method, ("cramer", "de_vylder"))
        if self._safe or self.margin <= 0:
            return self.ruin_probability(u)
        S = self.total
        if method == "cramer":
            r = self.adjustment_coefficient()
            constant = 1 - r * S.cumulant(3) / (3 * S.var())  # for a margin too thin to divide by
            if max(abs(1 - constant), self.loading) > 1e-5:
                constant = self.margin / (S.tilted_mean(r) - self.premium)
        elif not 0 < S.cumulant(3) < math.inf:
            raise ValueError(
                "De Vylder's approximation needs claims with a finite, positive third moment. "
                "Use ruin_probability(u)."
            )
        else:
            mean_claim = S.cumulant(3) / (3 * S.var())
            mean_total = S.var() / (2 * mean_claim)
            constant = mean_total / (mean_total + self.margin)
            r = self.margin / (mean_total + self.margin) / mean_claim
        return elementwise(
            lambda u: np.where(u < 0, 1.0, constant * np.exp(-r * u)), "u", u, lambda: (1, 0)
        )

    @property
    def _safe(self) -> bool:
        return self.total.support()[1] <= 0 <= self.premium

    def _require_positive_claims(self) -> None:
        if self.claim.support()[0] < 0:
            raise ValueError(
                f"{self.claim.brief()} can be negative, and ruin probabilities need claims that "
                "cannot. Use lundberg_bound(u), or a gamma claim size."
            )

    def _ruin_ever(self, u: Array) -> Array:
        self._require_positive_claims()
        psi = _curve.across_corners(self.claim, self.rate / self.premium, u)
        if (rest := np.isnan(psi)).any():
            psi[rest] = self._maximum_loss.sf(u[rest])
        return psi

    def _ruin_by(self, u: Array, t: float) -> Array:
        self._require_positive_claims()
        by_then = Compound(Poisson(self.rate * t), self.claim)
        if self.premium <= 0:  # the surplus only falls, so its lowest point is its last
            funds = u + self.premium * t
            return by_then.sf(np.where(np.abs(funds) <= 1e-12 * u, 0.0, funds))
        return _seal.ruin_by(by_then, u, self.premium * t)

    def _capital(self, p: Array) -> Array:
        return self._maximum_loss.quantile(1 - p)

    def _split(self, layer: Layer | Franchise) -> tuple[Loss, Loss]:
        N = Poisson(self.rate)
        return Compound(N, layer.retained(self.claim)), Compound(N, layer.ceded(self.claim))

    def _corners_in(self, t: float) -> float:
        return 2 * (self.rate * t + 4 * math.sqrt(self.rate * t) + 2)

    def _simulate(self, t: float, size: int, rng: np.random.Generator) -> tuple[Array, Array]:
        # Given how many claims there are, their times are uniform. Short rows wait at the horizon.
        counts = Poisson(self.rate * t).sample(size, rng)
        real = np.arange(counts.max()) < counts[:, None]
        arrivals, claims = np.full(real.shape, t), np.zeros(real.shape)
        arrivals[real] = t * rng.random(counts.sum())
        claims[real] = self.claim.sample(counts.sum(), rng)
        twice = np.sort(arrivals, axis=1).repeat(2, axis=1)  # just before a claim, and just after
        times = np.column_stack([np.zeros(size), twice, np.full(size, t)])
        return times, np.column_stack([np.zeros(size), claims]).cumsum(axis=1).repeat(2, axis=1)

    def _ruin_times(self, times: Array, surplus: Array) -> Array:
        at_a_corner = super()._ruin_times(times, surplus)
        if self.premium >= 0:
            return at_a_corner
        drained = np.where(surplus >= 0, times - surplus / self.premium, math.inf).min(axis=1)
        return np.where(at_a_corner < math.inf, np.minimum(at_a_corner, drained), math.inf)


def _rate_and_claim(total: object) -> tuple[float, Loss]:
    """λ and X. A Poisson count has claims of 1, and independent compound Poisson books merge."""
    if isinstance(total, Poisson):
        return total.mean(), Discrete({1: 1})
    if isinstance(total, Compound) and isinstance(total.count, Poisson):
        return total.count.mean(), total.claim
    if isinstance(total, Sum):
        books = [_rate_and_claim(part) for part in total.parts]
        if rate := sum(rate for rate, _ in books):
            return rate, Mixture([(share / rate, claim) for share, claim in books])
    raise TypeError(
        "RiskProcess needs the claims of one unit of time as Compound(Poisson(rate), X), not "
        f"{total!r:.80}. For any other yearly total, use AnnualRiskProcess."
    )
