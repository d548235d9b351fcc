"""What the two risk processes share: a premium, Lundberg's theory and reinsurance."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._numerics import checks
from .._numerics.checks import AccuracyError, Array
from ..distributions.loss import Frozen, Loss, as_loss, elementwise, levels
from ..distributions.origin import Origin, traced
from ..reinsurance import Franchise, Layer

ROUNDING = 1e-12  # a surplus this small, beside the sums that made it, is zero
MAX_CORNERS = 2 * 10**7  # in one set of simulated paths


@dataclass(frozen=True, repr=False, eq=False)
class Paths:
    """Simulated surpluses. Row i of `times` and of `surplus` holds the corners of path i.

    A path goes on after ruin. `ruin_time` is when each first fell below zero, or `inf`.
    """

    times: Array
    surplus: Array
    ruin_time: Array

    @property
    def ruined(self) -> Array:
        return self.ruin_time < math.inf

    def __repr__(self) -> str:
        return f"{len(self.times):,} simulated paths, {self.ruined.sum():,} of them ruined"


class SurplusProcess(Frozen):
    """U(t) = u + ct - S(t): capital, plus premiums, less claims. Ruin is U(t) < 0."""

    total: Loss  # the claims of one unit of time
    premium: float  # c, for one unit of time
    margin: float  # c - E[total], the expected profit
    stated_loading: float | None  # the loading, if that was given in place of the premium
    origin: Origin | None = None  # the gross process and its treaty, for `explain` to show

    def __init__(
        self, total: Loss | float, *, loading: float | None = None, premium: float | None = None
    ) -> None:
        S = as_loss("total", total)
        if (loading is None) == (premium is None):
            raise TypeError("Give either loading=, such as 0.2 for 20%, or premium=, but not both.")
        if premium is not None:
            c = checks.finite("premium", premium)
            margin = c - S.mean() if abs(c - S.mean()) > ROUNDING / 10 * abs(c) else 0.0
        else:
            margin = checks.finite("loading", loading) * _finite_mean(S)
            c = S.mean() + margin
        self._set(total=S, premium=c, margin=margin, stated_loading=loading)

    def _text(self) -> str:
        return checks.call(type(self).__name__, self.total, premium=self.premium)

    @property
    def loading(self) -> float:
        """θ, where the premium is (1 + θ) times the expected claims."""
        mean = self.total.mean()
        return -1.0 if mean == math.inf else self.margin / mean if mean else math.inf

    def ruin_probability(self, u: ArrayLike, horizon: float = math.inf) -> Any:
        """ψ(u, t): the chance that the surplus falls below zero by the `horizon` t, from capital u.

        It has six digits for ever and four for a finite horizon, or raises `AccuracyError`
        (lessons 23 and 24).

        >>> R = RiskProcess(Compound(Poisson(1), Exponential(mean=1)), loading=0.25)
        >>> R.ruin_probability([0, 10]).round(4).tolist(), round(R.ruin_probability(10, 20), 4)
        ([0.8, 0.1083], 0.0464)
        """
        t = self._horizon(horizon)

        def psi(u: Array) -> Array:
            result, solvent = np.where(u < 0, 1.0, 0.0), u >= 0
            if t > 0 and not self._safe and solvent.any():
                result[solvent] = np.clip(self._ruin(u[solvent], t), 0, 1)
            return result

        doomed = t == math.inf and self.margin <= 0 and not self._safe
        return elementwise(psi, "u", u, lambda: (1, doomed))

    def _ruin(self, u: Array, t: float) -> Array:
        if t == math.inf:
            return self._ruin_ever(u) if self.margin > 0 else np.ones(len(u))
        # By this time the drift has usually settled the matter, and a later horizon adds nothing.
        drift = np.abs(self.margin)
        settled = 3 * u.max() / drift + 30 * self.total.var() / drift**2
        if 0 < settled < t / 2:
            early, ever = self._ruin_by(u, settled), self._ruin(u, math.inf)
            if np.all(ever - early <= 4e-5 * ever + 1e-12):
                return ever
        return self._ruin_by(u, t)

    def adjustment_coefficient(self) -> float:
        """The positive root R of log E[exp(rS)] = cr, for the total S and premium c (lesson 23).

        For compound Poisson claims that is λ (M_X(r) - 1) = cr. It is `inf` where ruin is
        impossible, and an error that says why where there is no root.

        >>> R = RiskProcess(Compound(Poisson(1), Exponential(mean=1)), loading=0.25)
        >>> round(R.adjustment_coefficient(), 6)
        0.2
        """
        return self._adjustment

    @cached_property
    def _adjustment(self) -> float:
        from scipy.optimize import brentq  # here, as it is slow to import

        S = self.total
        if self._safe:
            return math.inf
        if self.margin <= 0:
            raise _no_coefficient(
                f"the premium, {self.premium:g}, is no more than the expected claims, "
                f"{S.mean():g}, so ruin is certain in the end",
                "ruin_probability(u, horizon)",
            )
        if (limit := S.mgf_limit()) == 0:
            raise _no_coefficient(
                "the claims are heavy-tailed, and have no moment generating function",
                "ruin_probability(u), or cap the claims with reinsured(Layer(retention=...))",
            )
        guess = 2 * self.margin / S.var()
        if max(guess * S.std(), guess / limit) < 1e-5:  # the equation would lose its digits
            skew = guess * S.cumulant(3) / (3 * S.var())
            if abs(skew) < 1e-5:
                return guess * (1 - skew)

        def excess(r: float) -> float:
            return S.cgf(r) / r - self.premium

        low = high = min(guess, limit / 2)
        while excess(low) >= 0:
            low, high = low / 2, low
        ceiling = limit
        while not 0 <= (gap := excess(high)) < math.inf:
            low, ceiling = (high, ceiling) if gap < 0 else (low, high)
            high = min(2 * low, (low + ceiling) / 2)
            if ceiling - low < 1e-15 * low:
                if S.cgf(limit) == math.inf:
                    return low
                raise _no_coefficient(
                    f"the moment generating function ends at r = {limit:g}, before Lundberg's "
                    "equation has a root",
                    "ruin_probability(u)",
                )
        return float(brentq(excess, low, high, xtol=1e-300, rtol=1e-13))

    def lundberg_bound(self, u: ArrayLike) -> Any:
        """exp(-Ru), which the ruin probability from capital u never passes (lesson 23).

        >>> R = RiskProcess(Compound(Poisson(1), Exponential(mean=1)), loading=0.25)
        >>> round(R.lundberg_bound(10), 4)
        0.1353
        """
        R = self.adjustment_coefficient()

        def bound(u: Array) -> Array:
            return np.where(u < 0, 1.0, 0.0 if math.isinf(R) else np.exp(-R * u))

        return elementwise(bound, "u", u, lambda: (1, 0))

    def capital(self, p: ArrayLike) -> Any:
        """The least capital u ≥ 0 with ψ(u) ≤ p, or `inf` if none is enough (lesson 23).

        >>> R = RiskProcess(Compound(Poisson(1), Exponential(mean=1)), loading=0.25)
        >>> round(R.capital(0.01), 3)
        21.91
        """

        def least(p: Array) -> Array:
            result = np.where((p == 1) | self._safe, 0.0, math.inf)
            if self.margin > 0 and (open_ := (result > 0) & (p > 0)).any():
                if p[open_].min() < 1e-10:
                    raise AccuracyError(
                        "Six digits are out of reach for a probability below 1e-10. A capital of "
                        "-log(p) / adjustment_coefficient() is enough."
                    )
                result[open_] = self._capital(p[open_])
            return result

        return elementwise(least, "p", levels(p), tuple)

    def reinsured(self, layer: Layer | Franchise, *, loading: float) -> Self:
        """The process net of a treaty, bought for (1 + loading) E[ceded] (lesson 24).

        The layer applies to each claim of a `RiskProcess`, and to each year's total of an
        `AnnualRiskProcess`.

        >>> A = AnnualRiskProcess(Discrete({0: 0.5, 4: 0.3, 10: 0.2}), premium=5)
        >>> round(A.reinsured(Layer(retention=4), loading=0.5).premium, 6)
        3.2
        """
        if not isinstance(layer, Layer | Franchise):
            raise TypeError(f"layer must be a treaty, such as Layer(retention=10), not {layer!r}")
        kept, ceded = self._split(layer)
        cost = (1 + checks.finite("loading", loading)) * _finite_mean(ceded)
        left = self.premium - cost
        net = type(self)(kept, premium=left if abs(left) > ROUNDING * abs(cost) else 0.0)
        return traced(net, Origin("reinsured", self, (layer, loading)))

    def paths(
        self, u: float, horizon: float, size: int, seed: int | np.random.Generator | None = None
    ) -> Paths:
        """`size` simulated surpluses, from capital u up to the `horizon` (lesson 22).

        The result has `times` and `surplus`, with a row for each path, and `ruined` and
        `ruin_time`, with an entry for each. The same seed gives the same claims, whatever the
        capital and the premium.

        >>> AnnualRiskProcess(3, premium=2).paths(1, horizon=3, size=1).surplus.tolist()
        [[1.0, 0.0, -1.0, -2.0]]
        """
        u, t = checks.non_negative("u", u), self._horizon(checks.non_negative("horizon", horizon))
        size = checks.whole("size", size, least=1)
        if size * self._corners_in(t) > MAX_CORNERS:
            raise ValueError(
                f"These paths have about {size * self._corners_in(t):.2g} corners, and the limit "
                f"is {MAX_CORNERS:.0e}. Try a smaller size or a shorter horizon."
            )
        times, paid = self._simulate(t, size, np.random.default_rng(seed))
        surplus = u + self.premium * times - paid
        surplus[np.abs(surplus) <= ROUNDING * np.maximum(np.abs(paid), u)] = 0.0
        return Paths(times, surplus, self._ruin_times(times, surplus))

    def _ruin_times(self, times: Array, surplus: Array) -> Array:
        return np.where(surplus < 0, times, math.inf).min(axis=1)

    # What each process supplies.

    @property
    def _safe(self) -> bool:
        """Whether ruin is impossible."""
        raise NotImplementedError

    def _horizon(self, horizon: float) -> float:
        return checks.number("horizon", horizon, "a time, 0 or more", lambda t: t >= 0)

    def _ruin_ever(self, u: Array) -> Array:
        raise NotImplementedError

    def _ruin_by(self, u: Array, t: float) -> Array:
        raise NotImplementedError

    def _capital(self, p: Array) -> Array:
        raise NotImplementedError

    def _split(self, layer: Layer | Franchise) -> tuple[Loss, Loss]:
        """The retained and the ceded totals."""
        raise NotImplementedError

    def _corners_in(self, t: float) -> float:
        raise NotImplementedError

    def _simulate(self, t: float, size: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """The times of each path's corners, and the claims paid by then."""
        raise NotImplementedError


def _finite_mean(S: Loss) -> float:
    if S.mean() == math.inf:
        raise ValueError(f"{S.brief()} has an infinite mean, so no loading can price it.")
    return S.mean()


def _no_coefficient(why: str, instead: str) -> ValueError:
    return ValueError(f"There is no adjustment coefficient: {why}. Use {instead}.")
