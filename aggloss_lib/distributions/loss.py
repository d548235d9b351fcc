"""`Loss`: the one noun of the library.

The public methods check their input, then hand a flat array of finite numbers to the underscored
method of the same name, which each law supplies.
"""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._numerics import checks, quadrature
from .._numerics.atoms import NO_ATOMS, Atoms, above, below
from .._numerics.checks import Array
from .._numerics.search import first_crossing, slack
from . import _mgf
from ._cumulants import cumulant_from
from .frozen import Frozen
from .origin import Origin, traced

NEGLIGIBLE = 1e-18  # a probability that no answer can feel
MAX_DRAWS = 10**8


def elementwise(f: Callable[[Array], Array], name: str, x: ArrayLike, ends: Callable) -> Any:
    """f of a number or an array, in the same shape; `ends()` gives its limits at ±infinity."""
    array = checks.numbers(name, x)
    flat = array.ravel()
    inside = np.isfinite(flat)
    with np.errstate(all="ignore"):  # log 0 and the like give the right limits
        if inside.all():
            result = f(flat) if len(flat) else flat
        else:
            result = np.where(flat < 0, *map(float, ends()))
            result[inside] = f(flat[inside]) if inside.any() else 0
    return float(result[0]) if array.ndim == 0 else result.reshape(array.shape)


def levels(p: ArrayLike) -> Array:
    """Probabilities at which to take a quantile."""
    array = checks.numbers("p", p)
    for outside in array[(array < 0) | (array > 1)][:1]:
        checks.probability("p", outside)
    return array


class Builders(NamedTuple):
    """How to make one loss from another. `_derive` fills this in, since they are subclasses."""

    linear: Callable[["Loss", float, float], "Loss"]  # slope × X + shift
    given: Callable[["Loss", float, float], "Loss"]  # X given that low < X <= high
    equilibrium: Callable[["Loss"], "Loss"]
    listed: Callable[[Atoms], "Loss"]


class Loss(Frozen):
    """A random amount: a claim count, a claim size, a year's total or one side of a treaty.

    Methods take a number or an array, and return a float or an array of the same shape.

    Each is defined by F(x) = P(X <= x), and has the stop-loss premium π(d) = E[(X - d)₊]. With
    plain numbers, `k * X`, `X / k`, `X + c` and `X - c` are losses too. For a law of your own,
    subclass `Continuous`.

    >>> X = 2 * Exponential(mean=50) + 10
    >>> isinstance(X, Loss), X.mean(), X.mean_excess(10), X.support()
    (True, 110.0, 100.0, (10.0, inf))

    Lesson 1 introduces it.
    """

    origin: Origin | None = None  # what it was made from, for `explain` to show
    _low, _high = 0.0, math.inf  # the least and the most that it can be
    _discrete = False  # all of its probability sits in atoms
    _whole = False  # it takes only the values 0, 1, 2, ..., so it can count claims
    _noise = 0.0  # the relative error of its probabilities, beyond rounding
    __array_ufunc__ = None  # so that numpy.float64(2) * X comes to __rmul__
    _build: ClassVar[Builders]

    def mean(self) -> float:
        """E[X]."""
        return float(self._cumulant(1))

    def var(self) -> float:
        """The variance."""
        return math.inf if self.mean() == math.inf else max(float(self._cumulant(2)), 0.0)

    def std(self) -> float:
        """The standard deviation."""
        return math.sqrt(self.var())

    def skewness(self) -> float:
        """E[(X - E[X])³] / sd³."""
        if self.var() == 0:
            raise ValueError("A fixed amount has no skewness: its variance is 0.")
        return math.inf if self.var() == math.inf else float(self._cumulant(3)) / self.std() ** 3

    def moment(self, k: int) -> float:
        """E[X^k], for a whole number k."""
        k = checks.whole("k", k)
        return float(self._moment(k)) if k else 1.0

    def cumulant(self, k: int) -> float:
        """The k-th derivative of `cgf` at 0: the mean, the variance, E[(X - E[X])³], ...

        It is `inf` where the k-th moment is.
        """
        k = checks.whole("k", k, least=1)
        if k > 1 and self.var() == math.inf:
            return math.inf
        return self.var() if k == 2 else float(self._cumulant(k))

    def mgf(self, t: ArrayLike) -> Any:
        """E[exp(tX)], the moment generating function: `inf` where it diverges or overflows."""
        with np.errstate(over="ignore"):
            values = np.exp(self.cgf(t))
        return values if values.ndim else values.item()

    def cgf(self, t: ArrayLike) -> Any:
        """log E[exp(tX)], the cumulant generating function: `inf` where it diverges.

        t may be complex, if its real part is 0 or less, or below `mgf_limit()`.
        """
        if np.iscomplexobj(t):
            points = np.asarray(t).ravel()
            if not ((points.real <= 0) | (points.real < self._abscissa)).all():
                raise ValueError(f"The real part of t must be below {self._abscissa:g}, or be 0")
            with np.errstate(all="ignore"):
                logs = self._cgf(points).reshape(np.shape(t))
            return logs if logs.ndim else logs.item()

        def where_finite(t: Array) -> Array:
            values, limit = np.where(t == 0, 0.0, math.inf), self._abscissa
            finite = (t < limit) & (t != 0)
            if 0 < limit < math.inf and (t == limit).any():
                binding = [leaf for leaf in self._leaves() if leaf._abscissa <= limit]
                if binding and all(leaf._finite_at_abscissa for leaf in binding):
                    finite |= t == limit
            for side in (finite & (t < 0), finite & (t > 0)):  # they may need different methods
                if side.any():
                    values[side] = self._cgf(t[side]).real
            return np.where(np.isnan(values) & (t > 0), math.inf, values)  # an overflow

        def ends() -> tuple[float, float]:
            at_zero = np.log(self.pmf(0))
            return math.inf if self._low < 0 else at_zero, math.inf if self._high > 0 else at_zero

        return elementwise(where_finite, "t", t, ends)

    def tilted_mean(self, h: float) -> float:
        """E[X exp(hX)] / E[exp(hX)], the slope of `cgf` at h: `inf` where the mgf diverges."""
        if (h := checks.finite("h", h)) == 0:
            return self.mean()
        if self.cgf(h) == math.inf or h == self._abscissa:
            return math.copysign(math.inf, h)
        step = 1e-12 * min(abs(h), self._abscissa - h)  # imaginary, so that nothing cancels
        with np.errstate(all="ignore"):
            return float(self._cgf(np.array([h + 1j * step]))[0].imag / step)

    def mgf_limit(self) -> float:
        """The mgf is finite for 0 <= t < this, and infinite above it. It is 0 for a heavy tail."""
        return float(self._abscissa)

    def support(self) -> tuple[float, float]:
        """The least and the most that it can be. Either may be infinite."""
        return float(self._low), float(self._high)

    @property
    def is_discrete(self) -> bool:
        """Whether all of its probability sits in atoms."""
        return self._discrete

    @property
    def is_count(self) -> bool:
        """Whether it takes only the values 0, 1, 2, ..., and so can count claims."""
        return self._whole

    def atoms(self, upto: float) -> Atoms:
        """The amounts up to `upto` that have a probability of their own, as (values, masses)."""
        with np.errstate(all="ignore"):
            return self._atoms(self._listable(upto))

    def corners(self, upto: float) -> Array:
        """The amounts up to `upto` where the cdf jumps or bends: where to cut an integral."""
        with np.errstate(all="ignore"):
            return np.unique(self._corners(self._listable(upto)))

    def panels(self, low: float, high: float) -> Array:
        """Edges that cut [low, high] into pieces, on each of which a polynomial fits P(X > x)."""
        with np.errstate(all="ignore"):
            return self._panels(checks.finite("low", low), checks.finite("high", high))

    @property
    def practical_low(self) -> float:
        """An amount that it is all but certain to reach: where an integral over it can start."""
        return float(self._floor)

    @property
    def practical_high(self) -> float:
        """An amount that it is all but certain not to pass."""
        return float(self._ceiling)

    @property
    def relative_error(self) -> float:
        """About how far out its probabilities may be, beyond rounding: 0 but for a total."""
        return self._noise

    def ingredients(self) -> tuple["Loss", ...]:
        """The claim sizes inside a total or a mixture, at any depth. Any other loss is its own."""
        return tuple(self._leaves())

    def brief(self, length: int = 120) -> str:
        """Its repr, cut to this length for use in a message."""
        return self._short(length)

    def cdf(self, x: ArrayLike) -> Any:
        """P(X <= x)."""
        return elementwise(lambda x: np.clip(self._cdf(x), 0, 1), "x", x, lambda: (0, 1))

    def sf(self, x: ArrayLike) -> Any:
        """P(X > x)."""
        return elementwise(lambda x: np.clip(self._sf(x), 0, 1), "x", x, lambda: (1, 0))

    def pmf(self, x: ArrayLike) -> Any:
        """P(X = x): the atom at x, which is 0 for a continuous loss."""
        return elementwise(lambda x: np.clip(self._pmf(x), 0, 1), "x", x, lambda: (0, 0))

    def pdf(self, x: ArrayLike) -> Any:
        """The density of the continuous part, which is 0 for a discrete loss."""
        f = np.zeros_like if self._discrete else self._pdf
        return elementwise(lambda x: np.maximum(f(x), 0), "x", x, lambda: (0, 0))

    def quantile(self, p: ArrayLike) -> Any:
        """The smallest x with F(x) >= p: the value at risk."""
        return elementwise(lambda p: self._level(p, 1 - p), "p", levels(p), tuple)

    def tvar(self, p: ArrayLike) -> Any:
        """The mean of the worst 1 - p of outcomes: VaR + π(VaR) / (1 - p)."""

        def worst(p: Array) -> Array:
            x = self._level(p, 1 - p)
            inside = x + self.stop_loss(x) / (1 - p)
            return np.where(p == 0, self.mean(), np.where(p == 1, x, inside))

        return elementwise(worst, "p", levels(p), tuple)

    def stop_loss(self, d: ArrayLike) -> Any:
        """E[(X - d)₊]: the net stop-loss premium at retention d."""
        return elementwise(lambda d: np.maximum(self._stop_loss(d), 0), "d", d, lambda: (np.inf, 0))

    def limited_mean(self, u: ArrayLike) -> Any:
        """E[min(X, u)]."""
        return elementwise(self._limited_mean, "u", u, lambda: (-np.inf, self.mean()))

    def mean_excess(self, d: ArrayLike) -> Any:
        """E[X - d | X > d] = π(d) / P(X > d): the mean payment above a deductible of d."""

        def ratio(d: Array) -> Array:
            tail = self.sf(d)
            for never in d[above(d) >= self._high][:1]:
                raise ValueError(f"P(X > {never:g}) is 0, so there is no mean excess over it.")
            for remote in d[tail < (1e-7 if self._noise else 1e-300)][:1]:
                raise checks.AccuracyError(
                    f"P(X > {remote:g}) is 0, or too small to divide by. Try a lower d."
                )
            premiums = self.stop_loss(d)
            if self._noise:  # far out, a total's premium has too few digits to divide
                premiums[tail < 1e-4] = [self._upper_moment(1, x) for x in d[tail < 1e-4]]
            return premiums / tail

        return elementwise(ratio, "d", d, lambda: ratio(checks.numbers("d", d).ravel())[[0, 0]])

    def equilibrium(self) -> "Loss":
        """The law with density P(X > x) / E[X], and so with tail π(x) / E[X]."""
        if self._low < 0 or not 0 < self.mean() < math.inf:
            fault = "can be negative" if self._low < 0 else f"has a mean of {self.mean():g}"
            raise ValueError(
                "An equilibrium law needs a loss that is never negative, with a finite mean above "
                f"0, and {self._short()} {fault}."
            )
        return self._equilibrium()

    def given_positive(self) -> "Loss":
        """X given that X > 0: the amount per payment."""
        paid = self._given(0.0, math.inf)._named(lambda: f"{self._operand()}.given_positive()")
        return traced(paid, Origin("given_positive", self))

    def sample(self, size: int, seed: int | np.random.Generator | None = None) -> Array:
        """`size` independent draws. The same seed gives the same draws."""
        size = checks.whole("size", size)
        if size > MAX_DRAWS:
            raise ValueError(f"size is {size:,}, but the limit is {MAX_DRAWS:,} draws at a time")
        with np.errstate(all="ignore"):
            draws = self._sample(size, np.random.default_rng(seed))
        return np.rint(draws).astype(np.int64) if self._whole else draws.astype(float)

    def pgf(self, z: ArrayLike) -> Any:
        """E[z^N], for a count N. z may be complex."""
        self._require_count("pgf")
        points = np.asarray(z) if np.iscomplexobj(z) else checks.numbers("z", z)
        with np.errstate(all="ignore"):
            t = np.log(points.ravel().astype(complex))
            values = np.where(points.ravel() == 0, self.pmf(0), np.exp(self._cgf(t)))
        values = np.where(t.real >= self._abscissa, np.inf, values)
        values = (values if np.iscomplexobj(z) else values.real).reshape(points.shape)
        return values if values.ndim else values.item()

    def thinned(self, v: float) -> "Loss":
        """The count that is left when each claim is kept with probability v."""
        self._require_count("thinned")
        v = checks.probability("v", v)
        return traced(self._thinned(v), Origin("thinned", self, (v,)))

    def __mul__(self, k: float) -> "Loss":
        k = checks.positive("the factor k in k * X", k)
        return self if k == 1 else traced(self._scaled(k), Origin("scaled", self, (k,)))

    __rmul__ = __mul__

    def __truediv__(self, k: float) -> "Loss":
        return self * (1 / checks.positive("the divisor k in X / k", k))

    def __add__(self, c: float) -> "Loss":
        if isinstance(c, Loss):
            raise TypeError(
                "X + Y does not say how X and Y depend. If independent, write Sum(X, Y)."
            )
        c = checks.finite("the amount c in X + c", c)
        return traced(self._shifted(c), Origin("shifted", self, (c,))) if c else self

    __radd__ = __add__

    def __sub__(self, c: float) -> "Loss":
        return self + -checks.finite("the amount c in X - c", c)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self._short(2000))

    def _repr_markdown_(self) -> str:
        try:
            facts = f"mean {_shown(self.mean())}, standard deviation {_shown(self.std())}"
        except ValueError:  # a tail formula, or a loss known only in part
            return f"`{self._short(200)}`"
        return f"`{self._short(200)}`: {facts}"

    def _short(self, length: int = 120) -> str:
        text = repr(self)
        return text if len(text) <= length else f"{text[: length - 20]} ... {text[-15:]}"

    def _operand(self) -> str:
        """The repr, safe to put before a dot."""
        text, depth = repr(self), 0
        for character in text:
            depth += (character == "(") - (character == ")")
            if character == " " and depth == 0:  # as in 2 * X and X + 5
                return f"({text})"
        return text

    def _listable(self, upto: float) -> float:
        upto = checks.number("upto", upto, "a number", lambda v: True)
        return self._ceiling if upto == math.inf else upto

    def _require_count(self, what: str) -> None:
        if not self._whole:
            raise TypeError(f"{what} needs a count, on 0, 1, 2, ...; {self._short()} is not one")

    # What every law supplies.

    def _moment(self, k: int) -> float:
        raise NotImplementedError

    def _cdf(self, x: Array) -> Array:
        raise NotImplementedError

    def _sf(self, x: Array) -> Array:
        raise NotImplementedError

    def _pdf(self, x: Array) -> Array:
        raise NotImplementedError

    def _stop_loss(self, d: Array) -> Array:
        raise NotImplementedError

    def _limited_mean(self, u: Array) -> Array:
        raise NotImplementedError

    # What a law may do better than these general routes.

    def _cumulant(self, k: int) -> float:
        if k == 1 or self._moment(k) == math.inf:
            return self._moment(k)
        return self._cumulant_about_mean(k)

    def _cumulant_about_mean(self, k: int) -> float:
        """The k-th cumulant from the central moments, for k > 1."""
        if k <= 3:
            return self._moment_about(k, self.mean())
        return cumulant_from([0.0, *(self._moment_about(j, self.mean()) for j in range(2, k + 1))])

    def _log_sf(self, x: Array) -> Array:
        """log P(X > x), which an mgf needs even where P(X > x) underflows."""
        return np.log(self.sf(x))

    def _pmf(self, x: Array) -> Array:
        return self._atoms(float(x.max())).at(x)

    def _atoms(self, top: float) -> Atoms:
        """The point masses up to `top`."""
        return NO_ATOMS

    def _corners(self, top: float) -> Array:
        """The amounts up to `top` where the distribution function is not smooth."""
        points = np.append(self._atoms(top).values, [self._low, self._high])
        return points[np.isfinite(points) & (points <= above(top))]

    def _level(self, p: Array, q: Array) -> Array:
        """The quantile at p = 1 - q. Both are given, so that either may be tiny."""
        result = np.where(p == 0, self._low, self._high).astype(float)
        if (inside := (p > 0) & (q > 0)).any():
            result[inside] = self._quantile(p[inside], q[inside])
        return result

    def _gap(self, x: Array, p: Array, q: Array) -> Array:
        """F(x) - p, from whichever tail keeps its digits."""
        gap = np.where(p < q, -p, q)
        gap[p < q] += self.cdf(x[p < q])
        gap[p >= q] -= self.sf(x[p >= q])
        return gap + slack(p, q)

    def _quantile(self, p: Array, q: Array) -> Array:
        low = self._floor
        result = np.full(len(p), low)
        if (rest := self._gap(result, p, q) < 0).any():
            guess = self.mean() if low < self.mean() < math.inf else abs(low) + 1
            result[rest] = self._on_atoms(*first_crossing(self._gap, p[rest], q[rest], low, guess))
        return result

    def _on_atoms(self, left: Array, right: Array) -> Array:
        """The atom inside each bracket, or its right end where there is none."""
        atoms = np.append(self._atoms(float(above(above(right.max())))).values, np.inf)
        first = atoms[np.searchsorted(atoms, below(left))]
        return np.where(first <= above(above(right)), first, right)

    def _sample(self, size: int, rng: np.random.Generator) -> Array:
        u = rng.random(size)
        return self._level(u, 1 - u)

    def _scaled(self, k: float) -> "Loss":
        scaled = self._build.linear(self, k, 0.0)
        return scaled._named(lambda: f"{checks.written(k)} * {self._operand()}")

    def _shifted(self, c: float) -> "Loss":
        moved = self._build.linear(self, 1.0, c)
        return moved._named(lambda: f"{self!r} {'+' if c > 0 else '-'} {checks.written(abs(c))}")

    def _given(self, low: float, high: float) -> "Loss":
        """X given that low < X <= high."""
        return (
            self if low < self._low and high >= self._high else self._build.given(self, low, high)
        )

    def _thinned(self, v: float) -> "Loss":
        return self._build.listed(self._atoms(self._ceiling))._thinned(v)

    def _as_far_as(self, top: float) -> "Loss":
        """A loss that is known in full, and is the same as this one up to `top`."""
        return self

    def _equilibrium(self) -> "Loss":
        return self._build.equilibrium(self)

    @cached_property
    def _floor(self) -> float:
        """An amount that the loss is all but certain to reach."""
        return self._low

    @cached_property
    def _ceiling(self) -> float:
        """An amount that the loss is all but certain not to pass."""
        if self._high < math.inf:
            return self._high
        chance = 1e-12 if self._noise else NEGLIGIBLE
        top = self.mean() + self.std() if self.var() < math.inf else abs(self._floor) + 1
        while self.sf(top) > chance and top < 1e100:
            top += top - self._floor
        return top

    def _area(self, a: Array, b: Array) -> Array:
        """The integral of P(X > x) from a to b: the cost of the layer between them."""
        premium, capped = self.stop_loss(a), self.limited_mean(b)
        smaller = premium < np.abs(capped)  # the smaller numbers lose less when subtracted
        area = np.empty(len(a))
        area[smaller] = premium[smaller] - self.stop_loss(b[smaller])
        area[~smaller] = capped[~smaller] - self.limited_mean(a[~smaller])
        return area

    def _panels(self, low: float, high: float) -> Array:
        try:
            corners = self._corners(high)
        except checks.AccuracyError:  # too many to list, so each is slight
            corners = np.empty(0)
        return quadrature.panels(self.sf, low, high, corners, self._noise)

    @cached_property
    def _tabulated(self) -> tuple[Array, Array, Array]:
        """Nodes and weights for an integral over a bounded loss, and P(X > x) at the nodes."""
        even = np.linspace(self._floor, self._high, 17)
        edges = np.union1d(self._panels(self._floor, self._high), even)
        x, weights = (part.ravel() for part in quadrature.rule(edges))
        return x, weights, self.sf(x)

    def _upper_moment(self, k: int, d: float) -> float:
        """E[(X - d)₊^k] = ∫ k (x - d)^(k-1) P(X > x) dx, for an X with a finite k-th moment."""
        tops = d + max(abs(d), self.stop_loss(d)) * 2.0 ** np.arange(min(200, 800 // k))
        tails = self.sf(tops)
        last = min(int((tails > 1e-250).sum()), len(tops) - 1)
        rest = 0.0
        if tails[last] > 1e-250:  # a power tail: integrate the rest on paper
            power = math.log2(tails[last - 1] / tails[last])
            rest = k * tops[last] ** k * tails[last] / (power - k)
        return self._weighted("sf", k, d, d, min(tops[last], self._high)) + rest

    def _weighted(self, f: str, k: int, centre: float, low: float, high: float) -> float:
        """The integral of k (x - centre)^(k-1) f(x) from low to high, for f "sf" or "cdf"."""
        if high <= low:
            return 0.0
        x, weights = quadrature.rule(self._panels(low, high))
        return float((weights * k * (x - centre) ** (k - 1) * getattr(self, f)(x)).sum())

    def _moment_about(self, k: int, centre: float) -> float:
        """E[(X - centre)^k], with each side of the centre integrated apart."""
        start = max(centre, self._floor)
        below_centre = self._weighted("cdf", k, centre, self._floor, centre)
        beyond = [self._upper_moment(j, start) if j else 1.0 for j in range(k + 1)]
        upper = sum(math.comb(k, j) * (start - centre) ** (k - j) * m for j, m in enumerate(beyond))
        return upper - below_centre

    # Transforms. A total is a tree of losses, and `_compose` walks it from the leaves up.

    def _leaves(self) -> Iterator["Loss"]:
        """The claim sizes from which the loss is built."""
        yield self

    def _rebuilt(self, change: Callable[["Loss"], "Loss"]) -> "Loss":
        """The same loss with each leaf changed."""
        return change(self)

    def _compose(self, log_transform: Callable[["Loss"], Array]) -> Array:
        """The log of this loss's transform, given the log of each leaf's."""
        return log_transform(self)

    _closed_cgf = False  # whether `_cgf` is a formula, and so cheap at any complex argument

    _finite_at_abscissa = False  # whether the mgf is still finite at the very end of its range

    def _cgf(self, t: Array) -> Array:
        """log E[exp(tX)], for a real or complex t whose real part is below the abscissa."""
        if np.iscomplexobj(t):
            return _mgf.at_complex(self, t)
        return np.array([_mgf.at_real(self, each) for each in t.tolist()])

    @property
    def _abscissa(self) -> float:
        """E[exp(tX)] is finite for t below this."""
        return math.inf if self._high < math.inf else 0.0


def _shown(value: float) -> str:
    if value == math.inf:
        return "infinite"
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:,.6g}"


def as_loss(name: str, value: object) -> Loss:
    """A `Loss` as it is, and a plain number as a fixed amount."""
    if isinstance(value, Loss):
        return value
    wanted = "a Loss, such as Exponential(mean=2), or a fixed amount of 0 or more"
    amount = checks.number(name, value, wanted, lambda v: 0 <= v < math.inf)
    return Loss._build.listed(Atoms(np.array([amount]), np.ones(1)))
