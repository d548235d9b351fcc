"""Where the distribution of a large total starts, so that no work is spent on the void below."""

import math
from typing import NamedTuple

import numpy as np

from .._numerics.checks import AccuracyError, Array
from ..distributions.loss import NEGLIGIBLE, Loss

# A window's width, as a share of its start. Moving the transform to the start costs a relative
# error of about 5e-16 / NARROWEST, which is the same in every term, so that no estimate sees it.
NARROWEST = 1e-2


class Window(NamedTuple):
    low: float  # the total is all but certain to reach this
    least_width: float  # a narrower window would let the tilt magnify what lies below `low`

    def width(self, top: float) -> float:
        """A width that reaches `top`, from a fixed ladder so that near requests share one."""
        needed = max(top - self.low, self.least_width)
        return 2.0 ** (math.ceil(2 * math.log2(needed)) / 2)


def window(total: Loss) -> Window:
    """By Chernoff's bound: P(S <= x) <= exp(sx) E[exp(-sS)] for every s > 0."""
    least = total._low
    if least < 0:
        return _below_zero(total)
    spread = total.mean() - least
    certain = Window(least, NARROWEST * least)
    if not 0 < spread < math.inf or spread < 20 * total.std() < math.inf:
        return certain
    s = 2.0 ** np.arange(3, 24, 0.5) / spread
    lows = (math.log(NEGLIGIBLE) - total._compose(lambda leaf: _log_laplace_bound(leaf, s))) / s
    best = int(np.argmax(np.nan_to_num(lows, nan=-np.inf, posinf=-np.inf)))
    if not lows[best] > least:
        return certain
    return Window(float(lows[best]), max(50 / s[best], NARROWEST * lows[best]))


def ceiling(total: Loss) -> float:
    """An amount that it passes with a chance below 1e-15, by the same bound on the other side."""
    t = 1 / (total.std() * 2.0 ** np.arange(-8, 24, 0.5) + 1 / total._abscissa)
    return float(((total.cgf(t) - math.log(1e-15)) / t).min())


def _below_zero(total: Loss) -> Window:
    """The same for claims that can be negative, such as normal ones."""
    depth = max(-leaf._floor for leaf in total._leaves())
    spread = total.std() if total.var() < math.inf else abs(depth)
    s = 2.0 ** np.arange(-12, 24, 0.5) / spread
    lows = (math.log(NEGLIGIBLE) - total._compose(lambda leaf: _log_laplace_bound(leaf, s))) / s
    lows = np.nan_to_num(lows, nan=-np.inf, posinf=-np.inf, neginf=-np.inf)
    best = int(np.argmax(lows))
    if lows[best] == -np.inf:
        raise AccuracyError(f"{total._short()} reaches too far below zero. Try S.sample(size).")
    return Window(float(lows[best]), max(50 / s[best], NARROWEST * abs(lows[best])))


def _log_laplace_bound(leaf: Loss, s: Array) -> Array:
    """At least log E[exp(-sX)] = log(1 - s ∫ exp(-sx) P(X > x) dx), from a sum of slices."""
    low = leaf._floor
    if leaf.mean() == math.inf:
        return -s * low
    if leaf._closed_cgf or leaf.mean() <= low:
        return leaf._cgf(-s).real
    y = (leaf.mean() - low) * 2.0 ** np.arange(-6, 40, 0.25)
    y = y[: 1 + np.searchsorted(y, 50 / s[0])]
    slices = np.diff(leaf.limited_mean(low + y), prepend=low)
    return -s * low + np.log1p(np.maximum(-s * (np.exp(-np.outer(s, y)) @ slices), 1e-6 - 1))
