"""Ruin ever in continuous time, for many capitals, when capped or fixed claims give ψ corners.

The engine takes each corner out on its own, so a curve that crosses several is slow. A lattice
serves them all at once. For whole claims with pgf P, which come at a rate of a for each unit of
premium, the chances of survival from capitals 0, 1, 2, ... have the generating function

    (1 - ψ(0)) / (1 - z exp(a (1 - P(z)))).
"""

import math
from contextlib import suppress
from functools import partial

import numpy as np
from scipy import special

from .._numerics.atoms import common_span
from .._numerics.checks import AccuracyError, Array
from .._numerics.fft import Circle
from ..distributions.loss import Loss
from ._refine import STENCIL, AverageTails, TooFine, interpolate, refined

MANY = 10  # capitals, or corners, that are too many to take one by one
MAX_POINTS = 2**17


def across_corners(X: Loss, rate: float, u: Array) -> Array:
    """ψ(u), or nan where the engine is the better way. `rate` is λ / c."""
    psi = np.full(len(u), np.nan)
    if len(u) < MANY:
        return psi
    with suppress(AccuracyError):
        corners, span = X.corners(2 * u.max()), X.mean() / X.sf(0) / 4
        unit = common_span(corners) if corners.any() else 0.0
        if unit > span / 4:  # put every corner on the lattice, with room for a stencil between
            span = unit / max(STENCIL - 1, math.ceil(unit / span / 2))
        elif len(corners) >= MANY:  # each is slight
            unit = 0.0
        else:
            return psi
        if (near := u <= max(256 * span, 4 * corners.max())).any():
            on_lattice = partial(_on_lattice, X, AverageTails(X), rate, unit)
            psi[near] = refined(on_lattice, span, u[near], digits=7)  # one spare, for rough claims
    return psi


def _on_lattice(
    X: Loss, average_tails: AverageTails, rate: float, unit: float, span: float, u: Array
) -> Array:
    if (points := int(u.max() / span) + STENCIL) > MAX_POINTS:
        raise TooFine
    circle, safe = Circle(points), 1 - rate * X.mean()
    log_pgf = circle.log_pgf(average_tails(span * np.arange(points + 3)))
    survival = -safe / special.expm1(-circle.s - rate * span * special.expm1(log_pgf))

    def kinks(u: Array) -> Array:
        """Ruin by a first fall that is also the last. It holds every jump in the slope of ψ."""
        return safe * rate * X.stop_loss(u)

    smooth, shift = 1 - circle.coefficients(survival) - kinks(span * np.arange(points + 1)), 0
    if unit:  # keep each stencil between two corners
        first = (u / span).astype(int) % round(unit / span) + 1 - STENCIL // 2
        shift = np.clip(first, 0, round(unit / span) + 1 - STENCIL) - first
    return kinks(u) + interpolate(smooth, u / span, shift)
