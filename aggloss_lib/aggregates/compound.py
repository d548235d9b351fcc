"""The collective model: a random number of claims, each of a random size."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from .._numerics import checks
from .._numerics.atoms import Atoms, common_span, steps
from .._numerics.checks import Array
from .._numerics.enumeration import Enumeration, TooManyTotals
from .._progress import progress
from ..distributions.counts import PanjerCount
from ..distributions.discrete import Discrete
from ..distributions.loss import Loss, as_loss
from . import _lattice as lattice
from ._aggregate import SHORT, Aggregate
from ._expansion import Expansion
from ._terms import Terms

MAX_CLAIMS = 2 * 10**9  # simulated in one call
CHUNK = 2**22


class Compound(Aggregate):
    """S = X₁ + ... + X_N, where the claim sizes are independent of each other and of N.

    E[S] = E[N] E[X], and Var[S] = E[N] Var[X] + Var[N] E[X]².

    Args:
        count: N, a loss on 0, 1, 2, ..., or a fixed number of claims.
        claim: X, any loss, or a fixed amount.

    >>> S = Compound(Geometric(mean=3), Discrete({1: 0.4, 2: 0.3, 3: 0.2, 4: 0.1}))
    >>> round(S.stop_loss(2), 6)
    4.575

    Lesson 1 introduces it, and lesson 4 derives its moments.
    """

    count: Loss
    claim: Loss

    def __init__(self, count: Loss | int, claim: Loss | float) -> None:
        N, X = as_loss("count", count), as_loss("claim", claim)
        if not N._whole:
            raise TypeError(
                f"count comes first, and must take the values 0, 1, 2, ..., as Poisson(3) does; "
                f"{N._short()} does not"
            )
        self._set(count=N, claim=X, _discrete=X._discrete or N._high == 0, _whole=X._whole)
        ends = [n * x if n and x else 0.0 for n in (N._low, N._high) for x in (X._low, X._high)]
        self._set(_low=min(ends), _high=max(ends))

    def _text(self) -> str:
        X = self.claim
        fixed = isinstance(X, Discrete) and X._low == X._high
        return checks.call("Compound", self.count, X._low if fixed else X)

    def _cumulant(self, k: int) -> float:
        # The cumulant generating function of S is K_N(K_X(t)).
        return _chain_rule(k, self.count._cumulant, self.claim._cumulant)

    def _moment(self, k: int) -> float:
        # E[S^k | N] counts the ways to share k factors among j different claims.
        return _chain_rule(k, lambda j: _factorial_moment(self.count, j), self.claim._moment)

    def _compose(self, log_transform: Callable[[Loss], Array]) -> Array:
        return self.count._cgf(self.claim._compose(log_transform))

    def _expanded(self, expansion: Expansion) -> Terms:
        return expansion.of_compound(self.count, self.claim)

    def _parts(self) -> tuple[Loss, ...]:
        return (self.claim,)

    def _most_copies(self, part: Loss) -> float:
        return self.count._high

    def _rebuilt(self, change: Callable[[Loss], Loss]) -> Loss:
        return Compound(self.count, self.claim._rebuilt(change))

    def _scaled(self, k: float) -> Loss:
        return Compound(self.count, k * self.claim)

    def _thinned(self, v: float) -> Loss:
        return Compound(self.count, self.claim._thinned(v))

    def _require_probabilities(self) -> None:
        self.count.pmf(0)
        super()._require_probabilities()

    def _listed(self, top: float, budget: float) -> Atoms:
        claim = self.claim._atoms(top)
        span = common_span(claim.values)
        short = bool(span) and top / span <= SHORT
        if short and lattice.has_recursion(self.count):
            masses = lattice.by_recursion(self.count, claim.dense(span), steps(top, span))
            return Atoms.on_lattice(masses, span)
        counts = lattice.counts_that_matter(self.count, claim, top)
        if not short:
            return Enumeration(top, budget).compound(counts, claim)
        if len(counts.values) > 300:
            raise TooManyTotals
        masses = lattice.by_convolution(counts, claim.dense(span), steps(top, span))
        return Atoms.on_lattice(masses, span)

    @property
    def _abscissa(self) -> float:
        high, limit = self.claim._abscissa, self.count._abscissa
        if limit == math.inf or high == 0 or self._high == 0:
            return high
        low, high = 0.0, min(high, limit / self.claim.mean())  # K_X(t) >= t E[X]
        with np.errstate(all="ignore"):
            for _ in range(50):
                middle = (low + high) / 2
                inside = self.claim._cgf(np.array([middle]))[0] < limit
                low, high = (middle, high) if inside else (low, middle)
        return low

    def _sample(self, size: int, rng: np.random.Generator) -> Array:
        if (expected := size * self.count.mean()) > MAX_CLAIMS:
            raise ValueError(
                f"{size:,} totals need about {expected:.2g} claims, and the limit is "
                f"{MAX_CLAIMS:.0e}. Try a smaller size."
            )
        ends = np.append(0, np.rint(self.count._sample(size, rng)).astype(np.int64).cumsum())
        totals = np.zeros(size)
        for start in progress(range(0, ends[-1], CHUNK), "simulating"):
            stop = min(start + CHUNK, ends[-1])
            year = np.repeat(np.arange(size), np.diff(np.clip(ends, start, stop)))
            totals += np.bincount(year, self.claim._sample(len(year), rng), minlength=size)
        return totals


def _factorial_moment(count: Loss, j: int) -> float:
    """E[N (N - 1) ... (N - j + 1)]."""
    if isinstance(count, PanjerCount):
        return count._factorial_moment(j)
    if j > count._high:
        return 0.0
    coefficients = np.polynomial.polynomial.polyfromroots(range(j)).tolist()
    return sum(c * count.moment(i) for i, c in enumerate(coefficients))


def _chain_rule(k: int, outer: Callable[[int], float], inner: Callable[[int], float]) -> float:
    """The k-th derivative of f(g(t)) from those of f and g (Faà di Bruno), with 0 × inf = 0."""
    if k == 1:  # the mean, which is asked for often
        return _times(outer(1), inner(1))

    @cache
    def bell(n: int, j: int) -> float:
        if j == 1:
            return inner(n)
        sizes = range(1, n - j + 2)
        return sum(math.comb(n - 1, i - 1) * _times(bell(i, 1), bell(n - i, j - 1)) for i in sizes)

    if outer(1) and bell(k, 1) == math.inf:
        return math.inf
    return sum(_times(outer(j), bell(k, j)) for j in range(1, k + 1))


def _times(a: float, b: float) -> float:
    return a * b if a and b else 0.0
