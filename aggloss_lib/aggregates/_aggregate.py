"""What `Compound`, `Sum` and `Portfolio` share: probabilities and premiums, to six digits.

A discrete total is read from an exact table where one fits in the size limit. Any other comes from
`inversion`, and is returned only if its estimated error keeps the promise.
"""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._numerics.atoms import MAX_POINTS, Atoms, above, common_span, multiples
from .._numerics.checks import AccuracyError, Array
from .._numerics.enumeration import TooManyTotals
from ..distributions.loss import NEGLIGIBLE, Loss, elementwise, levels
from ..distributions.mixture import Mixture
from . import _lattice as lattice
from . import _layers as layers
from . import _quantiles as quantiles
from . import _rounded as rounded
from ._inversion import FULL, NOISE, TOLERANCE, Inversion
from ._table import ExactTable
from ._window import Window, ceiling, window

SHORT = 2**11  # up to this many points, recursion and convolution are as quick as an FFT
MAX_CORNERS = 2**14


class Aggregate(Loss):
    """A total of independent claims."""

    _noise = 1e-7

    def _parts(self) -> tuple[Loss, ...]:
        """The losses that it adds up, each named once."""
        raise NotImplementedError

    def _most_copies(self, part: Loss) -> float:
        raise NotImplementedError

    def _listed(self, top: float, budget: float) -> Atoms:
        """The atoms up to `top`, by recursion, convolution or `budget` steps of enumeration."""
        raise NotImplementedError

    def _leaves(self) -> Iterator[Loss]:
        for part in self._parts():
            yield from part._leaves()

    def _cgf(self, t: Array) -> Array:
        return self._compose(lambda leaf: leaf._cgf(t))

    def _require_probabilities(self) -> None:
        for leaf in self._leaves():
            if leaf._low < 0 and (leaf._atoms(0.0).values < 0).any():
                raise ValueError(
                    f"{leaf._short()} takes fixed negative amounts, so this total has moments and "
                    "approximations only. Try S.sample(size), or approximate(S, 'normal')."
                )
            leaf.pmf(0)  # a loss that knows no probabilities says so here

    @cached_property
    def _window(self) -> Window:
        self._require_probabilities()
        with np.errstate(all="ignore"):
            return window(self)

    @cached_property
    def _floor(self) -> float:
        return self._window.low

    @cached_property
    def _ceiling(self) -> float:
        by_formula = self._abscissa > 0 and all(leaf._closed_cgf for leaf in self._leaves())
        if self._discrete or self._high < math.inf or not by_formula:
            return super()._ceiling
        return ceiling(self)

    @cached_property
    def _inversion(self) -> Inversion:
        span = self._span(max(X._ceiling for X in self._leaves())) if self._discrete else 0.0
        return Inversion(self, self._window, _repeated(self), span)

    # Atoms.

    def _chance_that_every_claim(self, chance: Callable[[Loss], float]) -> float:
        self._require_probabilities()
        with np.errstate(all="ignore"):
            return math.exp(self._compose(lambda leaf: np.log([chance(leaf)]))[0])

    @cached_property
    def _zero(self) -> float:
        return self._chance_that_every_claim(lambda X: X.pmf(0)) if self._low <= 0 else 0.0

    def _span(self, top: float) -> float:
        return common_span(np.concatenate([leaf._atoms(top).values for leaf in self._leaves()]))

    def _atoms(self, top: float) -> Atoms:
        top = min(top, self._high)
        if top > 0 and not self._discrete:
            atomic = self._chance_that_every_claim(lambda X: min(X._atoms(top).masses.sum(), 1))
            top = top if atomic - self._zero > NEGLIGIBLE else 0.0
        if top <= 0:
            return Atoms.merged(np.zeros(1), np.array([self._zero])).upto(top)
        span = self._span(top)
        points = (top - self._floor + self._window.least_width) / span if span else math.inf
        if top >= min(self._unlistable, default=math.inf):
            raise TooManyTotals
        short = points > 2**17 or top / span <= SHORT
        with np.errstate(all="ignore"):
            try:  # a few amounts on a long lattice are quicker to list, and leave no rounding
                return self._listed(top, MAX_POINTS if short else min(4 * points, 2**17))
            except TooManyTotals:
                if points > lattice.MAX_FFT:
                    self._unlistable.append(top)
                    raise
            return lattice.by_fft(self, span, top, self._window)

    @cached_property
    def _unlistable(self) -> list[float]:
        """Amounts up to which there proved to be too many totals."""
        return []

    def _corners(self, top: float) -> Array:
        """Every sum of the claim sizes' own corners."""
        if self._discrete:
            return self._atoms(top).values
        sums = np.zeros(1)
        for corner in np.unique(np.concatenate([leaf._corners(top) for leaf in self._leaves()])):
            if corner > 0 and not Atoms(sums, sums).at(np.array([corner]))[0]:
                if len(sums) * top / corner > 100 * MAX_CORNERS:
                    raise TooManyTotals
                sums = np.add.outer(sums, corner * np.arange(above(top) // corner + 1)).ravel()
                sums = Atoms.merged(sums, np.ones(len(sums))).upto(top).values
        if len(sums) > MAX_CORNERS:
            raise TooManyTotals
        return sums

    @cached_property
    def _tables(self) -> dict[float, ExactTable | None]:
        return {}

    def _table(self, top: float) -> ExactTable | None:
        """An exact table that reaches `top`, if the total is discrete and one can be made."""
        if not self._discrete:
            return None
        bulk = self.mean() + 30 * self.std()
        shorter = self._table(max(bulk, top / 2**20)) if top > 2 * bulk > 0 else None
        if shorter and shorter.sf(shorter.upto) < 1e-13 and shorter.stop_loss(shorter.upto) == 0:
            law = shorter._law  # it holds everything, so it serves however far out
            return ExactTable(Atoms(law.values[:-1], law.probabilities[:-1]), top, self.mean())
        upto = self._floor + self._window.width(top) if top > self._floor else max(top, 0.0)
        if upto not in self._tables:
            try:
                self._tables[upto] = ExactTable(self._atoms(upto), max(upto, top), self.mean())
            except AccuracyError:
                self._tables[upto] = None
        return self._tables[upto]

    def _routed(self, x: Array, name: str, inverted: Callable[[Array], Array]) -> Array:
        """Read each x from a table if one reaches it, and invert the transform for the rest."""
        if not self._discrete:
            return inverted(x)
        result, left = np.empty(len(x)), np.ones(len(x), bool)
        while left.any() and not (table := self._table(x[left].max())):
            left &= x < x[left].max() / 2
        if table and left.any():
            result[left] = getattr(table, name)(x[left])
        if not left.all():
            result[~left] = inverted(x[~left])
        return result

    # Probabilities and premiums.

    def _certain(
        self, x: Array, order: int, *targets: Array | float, care: Array | float = 1
    ) -> Array:
        """The shortfall at x, with six digits in its distance from each of the `targets`."""
        distances = np.array([np.broadcast_to(target, x.shape) for target in targets])
        size = np.maximum(np.abs(x), -self._floor)
        floor = 2 * NOISE * size**order if order >= 0 else 1e3 * NOISE / size
        tolerance = np.broadcast_to(TOLERANCE * care, x.shape)

        def allowed(values: Array, rows: Array) -> Array:
            nearest = np.abs(values - distances[:, rows]).min(axis=0)
            return np.maximum(tolerance[rows] * nearest, floor[rows])

        # A density that stands for the masses on a fine lattice must have no atom taken out of it.
        effort = FULL._replace(conditioned=order >= 0 or not self._discrete)
        values, errors = self._inversion.shortfall(x, order, allowed, effort=effort)
        if (failed := ~(errors <= 2 * allowed(values, np.arange(len(x))))).any():
            raise self._refusal(f"at {x[failed][0]:g}")
        for target in distances:  # what is left within rounding of a target is not an answer
            values = np.where(np.abs(values - target) < floor / 2, target, values)
        return values

    def _refusal(self, where: str) -> AccuracyError:
        return AccuracyError(
            f"Six digits are out of reach {where}: the distribution has finer detail there than "
            "the size limit can resolve. Try rounding the claim sizes with discretize(X, span), "
            "or S.sample(size), or approximate(S, method)."
        )

    def _between_atoms(self, x: Array) -> Array:
        """On a lattice too fine to list, the smooth cdf is right half way between the points."""
        span = self._inversion.lattice
        return (np.floor(above(x / span)) + 0.5) * span if span else x

    def _inverted_cdf(self, x: Array) -> Array:
        values = self._certain(self._between_atoms(x), 0, 0.0, 1.0)
        return np.maximum(values, self._zero * (x >= 0))

    def _cdf(self, x: Array) -> Array:
        return self._routed(x, "cdf", self._inverted_cdf)

    def _sf(self, x: Array) -> Array:
        return self._routed(x, "sf", lambda x: 1 - self._inverted_cdf(x))

    def _pmf(self, x: Array) -> Array:
        def from_density(x: Array) -> Array:
            if not (span := self._inversion.lattice):
                raise TooManyTotals
            on_lattice = x <= above(self._between_atoms(x) - span / 2)
            return np.where(on_lattice, span * self._certain(x, -1, 0.0), 0.0)

        if not (x > 0).any():
            return np.where(x == 0, self._zero, 0.0)
        found = self._routed(x, "pmf", from_density) if self._discrete else super()._pmf(x)
        return np.where(x == 0, self._zero, found)

    def _pdf(self, x: Array) -> Array:
        density = self._certain(x, -1, 0.0)
        if (x == 0).any() and self._low >= 0:
            density[x == 0] = self._density_at_zero()
        return density

    def _density_at_zero(self) -> float:
        """The slope of P(S <= ε), by taking ε imaginary: the first-order term is then set apart."""
        slopes = {leaf: min(leaf.pdf(0), 1e50) for leaf in self._leaves()}
        epsilon = 1e-9 / max(*slopes.values(), 1e-200)
        start = self._compose(lambda leaf: np.log([leaf.pmf(0) + 1j * epsilon * slopes[leaf]]))
        if (slope := np.exp(start[0]).imag / epsilon) > 1e30 and self._zero:
            return math.inf
        if max(slopes.values()) == 1e50:  # poles that add up may leave any limit at all
            return self.pdf(1e-9 * self.quantile(max(0.5, (1 + self._zero) / 2)))
        return slope

    def _stop_loss(self, d: Array) -> Array:
        if self.mean() == math.inf:
            return np.full(len(d), math.inf)
        return self._routed(d, "stop_loss", self._inverted_premium)

    def _inverted_premium(self, d: Array, care: Array | float = 1) -> Array:
        gap = d - self.mean()
        return self._certain(d, 1, gap, care=care) - gap

    def _limited_mean(self, u: Array) -> Array:
        def inverted(u: Array) -> Array:
            limited = u - self._certain(u, 1, u)
            return np.where(self.mean() - limited < NOISE * u, self.mean(), limited)

        return self._routed(u, "limited_mean", inverted)

    def _area(self, a: Array, b: Array) -> Array:
        area, closed = np.zeros(len(a)), np.isfinite(b)
        area[~closed] = self.stop_loss(a[~closed])
        a, b = a[closed], b[closed]
        if len(a) and self._table(b.max()):
            area[closed] = self.limited_mean(b) - self.limited_mean(a)
        elif len(a):  # both ends need six digits of their difference, which may be small
            ends, places = np.unique(np.append(a, b), return_inverse=True)
            (bottom, top), care = np.split(places, 2), np.ones(len(ends))
            kept = ends - self._certain(ends, 1, ends)
            layer = np.tile(np.abs(kept[top] - kept[bottom]), 2)
            np.minimum.at(care, places, layer / np.maximum(np.abs(kept[places]), 1e-300))
            kept = ends - self._certain(ends, 1, ends, care=care)
            area[closed] = kept[top] - kept[bottom]
        area[closed] *= area[closed] > NOISE * b
        return area

    def _weighted(self, f: str, k: int, centre: float, low: float, high: float) -> float:
        if high <= low or (f == "sf" and low >= self._high):
            return 0.0
        with np.errstate(all="ignore"):
            value, error = layers.weighted(self, f, k, centre, np.array([low, high]))
        if error <= 3 * TOLERANCE * abs(value):
            return value
        if f == "sf" and abs(value) + error < 1e-7 * abs(
            (high - centre) ** k - (low - centre) ** k
        ):
            raise self._refusal(f"for a moment of so remote a layer, from {low:g}")
        return value if self._table(high) else super()._weighted(f, k, centre, low, high)

    def _upper_moment(self, k: int, d: float) -> float:
        with np.errstate(all="ignore"):
            value, error = layers.excess(self, k, d)
        if error > max(3 * TOLERANCE * value, 6 * NOISE * abs(d) * (k == 1)):
            raise self._refusal(f"for a moment of the excess over {d:g}")
        return value

    # Quantiles.

    def _quantile(self, p: Array, q: Array) -> Array:
        x, doubts, _ = self._located(p, q)
        for row in np.flatnonzero(doubts > quantiles.EXACT):
            x[row] = self._by_rounding(q[row], x[row], doubts[row])
        span = self._inversion.lattice if doubts.any() else 0.0
        return multiples(np.rint(x / span), span) if span else x

    def _by_rounding(self, q: float, near: float, doubt: float) -> float:
        if self._discrete and doubt < 1:
            low, high = near * (1 - max(doubt, 1e-4)), near * (1 + max(doubt, 1e-4))
            if not math.isnan(x := rounded.quantile(self, q, low, high)):
                return x
        raise self._refusal("for this quantile")

    def tvar(self, p: ArrayLike) -> Any:
        """The mean of the worst 1 - p of outcomes: VaR + π(VaR) / (1 - p).

        That is the least value of d + π(d) / (1 - p), so a small error in VaR hardly moves it.
        """

        def worst(p: Array) -> Array:
            result = np.where(p == 0, self.mean(), self._high).astype(float)
            if self.mean() == math.inf or not (inside := (p > 0) & (p < 1)).any():
                return result
            q = 1 - p[inside]
            x, doubts, errors = self._located(p[inside], q)
            for row in np.flatnonzero((doubts > quantiles.EXACT) & (doubts * errors > 5e-7 * q)):
                x[row] = self._by_rounding(q[row], x[row], doubts[row])
            if self._discrete and doubts.any():  # only the digits of TVaR itself are needed
                premiums = self._certain(x, 1, x - self.mean() - x * q) - (x - self.mean())
            else:
                premiums = self.stop_loss(x)
            result[inside] = x + premiums / q
            return result

        return elementwise(worst, "p", levels(p), tuple)

    def _located(self, p: Array, q: Array) -> quantiles.Found:
        """The quantiles, as well as a table or a series can place them."""
        if ((np.minimum(p, q) < 1e-10) & ((p > self._zero) | (self._low < 0))).any():
            raise self._refusal(f"for a probability within {min(p.min(), q.min()):.1g} of 0 or 1")
        found = quantiles.Found(np.full(len(p), self._floor), np.zeros(len(p)), np.zeros(len(p)))
        top = self._guess()
        while table := self._table(top):
            if not np.isnan(x := table._first_reaching(p, q)).any():
                return found._replace(amounts=x)
            top += top - self._floor + 1e-9 * top + 1e-300
        rest = p * (1 - 1e-12) > self.cdf(self._floor)
        if self._low < 0 and self._zero:
            on_zero = np.abs(self.cdf(0) - self._zero / 2 - p) <= self._zero / 2
            found.amounts[on_zero], rest = 0.0, rest & ~on_zero
        if rest.any():
            searched = quantiles.search(self._inversion, p[rest], q[rest], self._guess())
            for column, values in zip(found, searched, strict=True):
                column[rest] = values
        return found

    def _guess(self) -> float:
        if self.mean() == math.inf:
            return self._floor + max(leaf.limited_mean(leaf._floor + 1) for leaf in self._leaves())
        return self.mean() + min(4 * self.std(), 8 * (self.mean() - self._floor))


def _repeated(total: Loss, often: bool = False) -> Iterator[Loss]:
    """Everything inside the total, at any depth, of which it can add up several copies."""
    if isinstance(total, Aggregate | Mixture):
        for part in total.parts if isinstance(total, Mixture) else total._parts():
            if several := often or (isinstance(total, Aggregate) and total._most_copies(part) > 1):
                yield part
            yield from _repeated(part, several)
