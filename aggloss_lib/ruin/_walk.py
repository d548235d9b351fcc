"""Ruin at year ends: the yearly loss S - c is put on a lattice, exactly or as a limit."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, lru_cache, partial

import numpy as np
from scipy import fft

from .._numerics.atoms import NO_ATOMS, Atoms, common_span
from .._numerics.checks import AccuracyError, Array
from .._progress import progress
from ..distributions.loss import Loss
from . import _lindley as lindley
from ._records import by_records
from ._refine import STENCIL, AverageTails, TooFine, interpolate, refined
from .surplus import ROUNDING

MAX_POINTS = 2**22
MAX_WORK = 10**9  # lattice points × years
CLEAR = 2 * STENCIL  # a lattice blurs a corner of ψ, so keep a stencil's far end this many away


class Walk:
    """The ruin probabilities of one process. R is its adjustment coefficient, or else 0."""

    def __init__(self, S: Loss, c: float, margin: float, R: float) -> None:
        self.S, self.c, self.margin, self.R = S, c, margin, R
        self.best = max(c - S.practical_low, 0.0)  # the most that a year can gain
        sizes = [S.std(), 2 * (c - S.limited_mean(c)) or S.limited_mean(S.practical_low + 1) - c]
        self.scale = min(size for size in [*sizes, 1 / R if R else math.inf] if size > 0)
        self.solved: dict[tuple[float, float, float], Array] = {}
        self.records = lru_cache(maxsize=1)(self._records)  # a search asks again and again
        self.average_tails = AverageTails(S)

    def ruin(self, u: Array, years: float) -> Array:
        if not len(self.atoms.values):
            return refined(partial(self._smooth, years=years), self._span, u, _digits(years))
        if exactly := self.records(years):
            return exactly(u)
        if years == math.inf and (span := self._exact_span):
            with suppress(TooFine):
                index = np.floor((u + ROUNDING * (u + abs(self.c))) / span)
                psi = self._on_lattice(span, u.max(), years, exact=True)
                return psi[np.minimum(index, len(psi) - 1).astype(int)]
        return np.array([self._year_by_year(start, years) for start in progress(u, "capitals")])

    def _on_lattice(self, span: float, top: float, years: float, exact: bool = False) -> Array:
        """The chance that the walk on this lattice passes 0, span, ..., as far as `top` or so."""
        allowed = MAX_POINTS if self.S.is_discrete else max(2**16, min(6 * top / span, MAX_POINTS))
        light = years == math.inf and allowed * self.R * span > 64
        points = 0 if light else 2 ** math.ceil(math.log2(top / span + 2 * CLEAR))
        if (key := (span, points, years)) not in self.solved:
            if sum(map(len, self.solved.values())) > MAX_POINTS:
                self.solved.clear()
            self.solved[key] = self._solve(span, points, years, exact)
        return self.solved[key]

    def _solve(self, span: float, points: int, years: float, exact: bool) -> Array:
        down, R = math.ceil(self.best / span) + 1, self.R * span

        def tails(up: float) -> Array:
            top = self.S.practical_high
            up = min(up, max(top - self.c, 0) / span + 2)
            if up + down > MAX_POINTS:
                raise TooFine
            x = self.c + span * np.arange(-down, up + 1)
            return self.S.sf(x + span / 2) if exact else self.average_tails(x, top)

        if years < math.inf:  # follow the surplus as high as it can get (Hoeffding) and matter
            gain = max(self.c - self.S.limited_mean(self.c + self.best), 0) / span
            rise = min(years * down, years * gain + 7 * down * math.sqrt(years))
            reach = points + int(min(rise, 30 / R if R else math.inf))
            if reach > MAX_POINTS / 2 or (reach + down) * years > MAX_WORK:
                raise TooFine
            return lindley.by_recursion(tails(reach), down, int(years), reach)[:points]
        if not points:
            length = fft.next_fast_len(int(64 / R) + 8 * CLEAR, real=True)
            near = tails(28 // R + 2)  # the rest is below exp(-28), and the tilt magnifies noise
            return np.append(lindley.light_tailed(near, down, R, length), [0] * 2 * CLEAR)
        length = 6 * max(points, 2 ** math.ceil(math.log2(16 * down)))
        while length <= MAX_POINTS:
            psi = lindley.heavy_tailed(tails(length * 5 / 6), down, self.margin / span, length)
            if psi is not None:
                return psi
            length *= 2
        raise TooFine

    # A total with a density, and perhaps atoms too.

    def _smooth(self, span: float, u: Array, years: float) -> Array:
        """ψ from a lattice that keeps the mean, where each point stands for the span above it."""
        psi = self._on_lattice(span, u.max(), years)
        corners = self._corners[min(int(min(years, 1e9)), len(self._corners)) - 1]
        here = u + ROUNDING * (u + abs(self.c))
        following = np.searchsorted(corners, here, side="right")
        behind, ahead = (here - corners[following - 1]) / span, (corners[following] - here) / span
        right = (behind < CLEAR) & (ahead > CLEAR) | (behind < 1e-6)
        left = (ahead < CLEAR) & (behind > CLEAR)
        position = np.minimum(u / span - 0.5, len(psi) - 1)
        return interpolate(psi, position, (STENCIL - 1) * (right.astype(int) - left))

    @cached_property
    def _steps(self) -> Atoms:
        """Where the law of S - c is not smooth: its atoms, and other corners at a token weight."""
        with suppress(AccuracyError):
            x = np.unique(self.S.corners(self.S.practical_high))
            if len(x := x[x >= self.S.practical_low]):
                masses = self.S.pmf(x)
                return Atoms(x - self.c, np.where(masses > 0, np.maximum(masses, 1e-4), 1e-4))
        return NO_ATOMS

    @cached_property
    def _corners(self) -> list[Array]:
        """The capitals at which ψ may jump or bend within 1, 2, ... years: sums of `_steps`."""
        steps = _heaviest(self._steps, 200)
        sums, found = steps, [np.array([0.0, math.inf])]
        while len(sums.values) and len(found) < 200:
            found.append(np.union1d(found[-1], sums.values[sums.values > 0]))
            sums = _heaviest(_added(sums, steps), 200)
        return found[1:] or found

    @cached_property
    def _span(self) -> float:
        """A first span, which puts the main atoms on the lattice."""
        span, (values, masses) = self.scale / 4, _heaviest(self._steps, 3)
        main = values[np.argsort(-masses * np.where(values > 0, 1e3, 1))]
        for count in range(len(main), 0, -1):
            if (common := common_span(main[:count].round(12 - int(math.log10(span))))) > span / 32:
                return common / math.ceil(common / span)
        return span

    # A total that takes a list of values.

    @cached_property
    def atoms(self) -> Atoms:
        with suppress(AccuracyError):
            if self.S.is_discrete:
                return self.S.atoms(self.S.practical_high)
        return NO_ATOMS

    @cached_property
    def _exact_span(self) -> float:
        """The span of the lattice that S - c lies on, or 0."""
        if not (span := common_span(np.append(self.atoms.values, self.c))):
            return 0.0
        return span * np.gcd.reduce(np.rint((self.atoms.values - self.c) / span).astype(np.int64))

    def _records(self, years: float) -> Callable[[Array], Array] | None:
        """ψ by duality, unless the lattice that S - c lies on would give it for less work."""
        fall = self.R * self._exact_span if years == math.inf else 0.0
        budget = min(1e4 / fall, MAX_WORK) if fall else MAX_WORK
        return by_records(self.atoms, self.c, self.R, years, budget)

    def _year_by_year(self, u: float, years: float) -> float:
        """Follow the claims to date of the survivors, exactly, for as long as that is quick."""
        S, span = self.atoms, common_span(self.atoms.values)
        tails = np.append(S.masses[::-1].cumsum()[::-1], 0)
        paid, ruined, year, work = Atoms(np.zeros(1), np.ones(1)), 0.0, 0, 0.0
        while True:
            year += 1
            funds = u + year * self.c + ROUNDING * (u + year * abs(self.c))
            ruined += paid.masses @ tails[np.searchsorted(S.values, funds - paid.values, "right")]
            if year == years:
                return ruined
            pairs = len(paid.values) * len(S.values)
            points = (np.ptp(paid.values) + np.ptp(S.values)) / span if span else math.inf
            paid = _added(paid, S, span if points < pairs else 0.0)
            at_risk = paid.masses * np.exp(-self.R * (funds - paid.values))  # by Lundberg
            kept = (paid.values <= funds) & (at_risk > 1e-17)
            if at_risk[kept].sum() <= 1e-8 * ruined + 1e-14:
                return ruined
            paid, work = (
                Atoms(paid.values[kept], paid.masses[kept]),
                work + min(points, pairs) + 1e3,
            )
            if work > 5e7 or min(2 * points, len(paid.values) * len(S.values)) > 3e6:
                break

        def with_the_rest(span: float, _: Array) -> Array:
            """So many surpluses are now possible that a lattice's errors average out."""
            surplus = funds - paid.values
            psi = self._on_lattice(span, surplus.max(), years - year)
            later = np.interp(surplus / span - 0.5, np.arange(len(psi)), psi)
            return np.array([ruined + paid.masses @ later])

        return refined(with_the_rest, self.scale / 64, np.zeros(1), _digits(years))[0]


def _digits(years: float) -> int:
    return 6 if years == math.inf else 4


def _added(first: Atoms, second: Atoms, span: float = 0.0) -> Atoms:
    """The atoms of an independent sum: pair by pair, or by a convolution if there is a span."""
    if not span:
        values = np.add.outer(first.values, second.values).ravel()
        return Atoms.merged(values, np.outer(first.masses, second.masses).ravel())
    a, b = (Atoms(values - values[0], masses).dense(span) for values, masses in (first, second))
    size = len(a) + len(b) - 1
    length = fft.next_fast_len(size, real=True)
    small = len(a) * len(b) < 10**6
    masses = (
        np.convolve(a, b) if small else fft.irfft(fft.rfft(a, length) * fft.rfft(b, length), length)
    )
    return Atoms.on_lattice(masses[:size], span, round((first.values[0] + second.values[0]) / span))


def _heaviest(atoms: Atoms, most: int) -> Atoms:
    kept = np.sort(np.argsort(-atoms.masses)[:most])
    kept = kept[atoms.masses[kept] > 1e-9]
    return Atoms(atoms.values[kept], atoms.masses[kept])
