"""log E[exp(tX)] by quadrature, for a loss that has no formula for it."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from .._numerics import quadrature
from .._numerics.checks import AccuracyError, Array

if TYPE_CHECKING:
    from .loss import Loss
    from .mapped import Mapped

FADED = 45  # exp(-45) of an integrand's peak is nothing


def at_complex(X: "Loss", t: Array) -> Array:
    """Through E[exp(tX)] = 1 + t ∫ exp(tx) P(X > x) dx, on one set of nodes for every t."""
    low, reach = X._floor, float(np.max(t.real))
    high = low + FADED / -reach if reach < 0 else _tilted_ceiling(X, reach)
    high = min(high, X._high)
    waves = float(np.abs(t.imag).max()) * (high - low) / 6
    if waves > 1e4:
        raise AccuracyError(f"The mgf of {X._short()} oscillates too fast at this complex t.")
    even = np.linspace(low, high, int(min(2 + max(abs(reach) * (high - low) / 2, waves), 1e4)))
    x, weights = (a.ravel() for a in quadrature.rule(np.union1d(X._panels(low, high), even)))
    log_tail = X._log_sf(x)

    def at(t: Array) -> Array:
        logs = np.outer(t, x - low) + log_tail
        peak = np.where(
            (largest := logs.real.max(axis=1, initial=0)) > 500, largest, 0
        )  # against overflow
        area = t * (np.exp(logs - peak[:, None]) @ weights)
        return t * low + np.where(peak > 0, peak + np.log(area), special.log1p(area))

    return np.concatenate([at(some) for some in np.array_split(t, 1 + len(t) * len(x) // 2**20)])


def _tilted_ceiling(X: "Loss", t: float) -> float:
    top = X._ceiling
    while X._log_sf(np.array([top]))[0] + t * (top - X._floor) > -FADED and top < 1e100:
        top += (top - X._floor) / 2
    return top


def of_payment(Y: "Mapped", t: Array) -> Array | None:
    """For Y = f(S) and t > 0, without the far tail of S; or None, if too much would cancel.

    Let g be the line that f follows from its last knot on. E[exp(t g(S))] comes from the mgf of S,
    and the rest is ∫ t (g' exp(t g(x)) - f' exp(t f(x))) P(S <= x) dx, up to that knot.
    """
    S, stretches = Y.base, Y.stretches()
    knot, _, slope, height = stretches[-1]
    low, span = min(S._floor, knot), float(np.abs(t).max()) * max(s.slope for s in stretches)
    even = np.linspace(low, knot, int(min(2 + span * (knot - low), 1e4)))
    edges = np.union1d(even, np.clip([s.start for s in stretches], low, knot))
    edges = np.union1d(edges, S._panels(low, knot)) if low < knot else edges
    x, weights = (a.ravel() for a in quadrature.rule(edges))
    own_slopes = Y._slopes[np.searchsorted(Y._starts[1:], x, side="right")]
    along_line = slope * np.exp(np.outer(t, height + slope * (x - knot)))
    kernel = t[:, None] * (along_line - own_slopes * np.exp(np.outer(t, Y._forward(x)))) * weights
    line = t * (height - slope * knot) + S._cgf(slope * t)
    cdf = S.cdf(x)
    rest, doubt = kernel @ cdf, np.abs(kernel) @ (1e-13 + S._noise * np.minimum(cdf, 1 - cdf))
    values = np.where(line.real > 600, line, special.log1p(special.expm1(line) + rest))
    return values if (doubt <= 5e-7 * np.abs(special.expm1(values.real))).all() else None


def at_real(X: "Loss", t: float) -> float:
    """The same integral in logarithms, so that a vast or a tiny mgf keeps its digits."""
    if t == 0 or X._low == X._high:
        return t * X._low if X._low else 0.0
    if math.isinf(t):
        return float(np.log(X.pmf(0))) if t < 0 else math.inf
    low = X._floor
    if 0 < t * (X._high - low) < 64:  # a search for a root asks at many such t
        x, weights, tails = X._tabulated
        if tails[-1] > 1e-6:  # so that every tail has its digits
            return t * low + math.log1p(t * (weights * tails) @ np.exp(t * (x - low)))
    log_area = math.log(abs(t)) + _log_integral(X, X._log_sf, t, low, X._high)
    if t > 0:
        return t * low + float(np.logaddexp(0, log_area))
    if log_area < math.log(0.5) and X.cdf(low + 1 / t) < 1e-18:
        return t * low + math.log1p(-math.exp(log_area))
    # The mgf is small, and is -t ∫ exp(tx) P(X <= x) dx, in which nothing cancels.
    low = X._low if X._low > -math.inf else low - 2 * (X.quantile(0.5) - low)
    return t * low + math.log(-t) + _log_integral(X, lambda x: np.log(X.cdf(x)), t, low, math.inf)


def _log_integral(
    X: "Loss", log_chance: Callable[[Array], Array], t: float, low: float, high: float
) -> float:
    """log ∫ exp(t (x - low)) chance(x) dx, from low to high."""

    def log_integrand(x: Array) -> Array:
        return t * (x - low) + log_chance(x)

    marks, logs = _survey(X, log_integrand, t, low, high)
    top = float(marks[-1])
    for _ in range(3):  # close in on the peak, which may be narrow
        best = int(np.argmax(logs))
        near = np.linspace(marks[max(best - 1, 0)], marks[min(best + 1, len(marks) - 1)], 12)[1:-1]
        order = np.argsort(marks := np.append(marks, near))
        marks, logs = marks[order], np.append(logs, log_integrand(near))[order]
    if (peak := logs.max()) == -math.inf:
        raise AccuracyError(f"The mgf at t={t:g} is too small to find. Try a t nearer 0.")
    with suppress(AccuracyError):  # too many to list, so each is slight
        marks = np.append(marks, X._corners(top))
    if X._noise:  # an integrand scaled up from noisy tails would never look smooth
        edges = np.union1d(
            X._panels(low, top), np.linspace(low, top, 2 + int(abs(t) * (top - low)))
        )
    else:
        edges = quadrature.panels(lambda x: np.exp(log_integrand(x) - peak), low, top, marks)
    x, weights = quadrature.rule(edges)
    return float(special.logsumexp(log_integrand(x.ravel()), b=weights.ravel()))


def _survey(
    X: "Loss", log_integrand: Callable[[Array], Array], t: float, low: float, high: float
) -> tuple[Array, Array]:
    """Amounts from `low` to where the integrand has faded for good, and its logarithm at each."""
    if t > 0 and high < math.inf:
        near_top = high - 2.0 ** np.arange(-2, 12) / t
        marks = np.union1d(np.linspace(low, high, 33), near_top[near_top > low])
        marks = np.union1d(marks, low + (high - low) * 0.5 ** np.arange(6, 60))
        logs = log_integrand(marks)
        if X._noise:
            _require_faded(log_integrand, t, marks[:-1], logs[:-1])
        return marks, logs
    top = X._ceiling if t > 0 else low - FADED / t
    while True:
        top = min(top, high)
        marks = low + (top - low) * np.append(0, 2.0 ** np.arange(-30, 0.1, 0.25))
        logs = log_integrand(marks)
        weighed = logs[1:] + np.log(marks[1:] - low)
        # P(X <= x) cannot pass 1, which bounds what is left for a negative t.
        left = weighed[-1] if t > 0 else t * (top - low) - math.log(-t)
        if top == high or left < weighed.max() - FADED or top > 1e300:
            break
        top += top - low
    if t > 0:
        _require_faded(log_integrand, t, marks, logs)
    return marks, logs


def _require_faded(
    log_integrand: Callable[[Array], Array], t: float, marks: Array, logs: Array
) -> None:
    """If the tail ran out of digits, the integrand must have faded before it did."""
    if logs[-1] > -math.inf or logs.max() == -math.inf:
        return
    known = np.flatnonzero(logs > -math.inf)[-1]
    last = log_integrand(np.linspace(marks[known], marks[known + 1], 50))
    if last[last > -math.inf][-1] > logs.max() + math.log(1e-7):
        raise AccuracyError(
            f"The mgf at t={t:g} rests on probabilities too small to compute. Try a smaller t."
        )
