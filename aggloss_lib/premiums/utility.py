"""What a loss is worth to someone with a utility function (lesson 20)."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from .._numerics import checks
from .._numerics.checks import AccuracyError, Array
from .._numerics.stieltjes import Function
from ..distributions.loss import Loss, as_loss
from ._expectation import expectation, ladder, typical


def maximum_premium(X: Loss | float, utility: Function, wealth: float) -> float:
    """The most that a buyer pays to be rid of the loss X: u(w - P) = E[u(w - X)] (lesson 20).

    `utility` is a rising function u that takes arrays, such as `np.log`, and `wealth` is w. The
    premium is `inf` if the expected utility is minus infinity. It is an error if u is undefined
    for a loss that can occur.

    >>> import numpy as np
    >>> round(maximum_premium(Discrete({0: 0.5, 36: 0.5}), np.log, 100), 6)
    20.0
    """
    X, u, w = as_loss("X", X), _on_arrays(utility), checks.finite("wealth", wealth)
    with np.errstate(all="ignore"):
        _require_slope(X, u, w)
        if (expected := _expected_utility(X, u, w, w)) is None:
            raise _undefined(X, w)
        if expected == -math.inf:
            return math.inf
        return _solve(X, lambda P: expected - float(u(np.array(w - P))))


def minimum_premium(X: Loss | float, utility: Function, wealth: float) -> float:
    """The least that a seller takes to bear the loss X: u(w) = E[u(w + P - X)] (lesson 20).

    The arguments are as for `maximum_premium`, with the seller's utility and wealth.

    >>> import numpy as np
    >>> round(minimum_premium(Discrete({0: 0.5, 36: 0.5}), np.log, 80), 6)
    20.0
    """
    X, u, w = as_loss("X", X), _on_arrays(utility), checks.finite("wealth", wealth)

    def gain(P: float) -> float:
        expected = _expected_utility(X, u, w + P, w)
        return math.nan if expected is None else expected - float(u(np.array(w)))

    with np.errstate(all="ignore"):
        _require_slope(X, u, w)
        if X.support()[1] == math.inf and not (first := gain(typical(X))) > -math.inf:
            if math.isnan(first):  # no premium can mend what an unlimited loss does
                raise _undefined(X, w)
            return math.inf
        if math.isnan(P := _solve(X, gain)):
            raise _undefined(X, w)
        return P


def _on_arrays(utility: Function) -> Function:
    if not callable(utility):
        raise TypeError(f"utility must be a function of wealth, such as np.log, not {utility!r}")

    def u(wealth: Array) -> Array:
        try:
            return np.asarray(utility(np.ravel(wealth)), float).reshape(np.shape(wealth))
        except (TypeError, ValueError) as error:
            raise TypeError(
                "utility must take an array of wealths and give the utility of each: write np.log "
                f"for math.log, and np.where for if. It failed with: {error}"
            ) from error

    return u


def _undefined(X: Loss, wealth: float) -> ValueError:
    return ValueError(
        f"The utility is undefined, or does not rise with wealth, somewhere that {X.brief()} can "
        f"take a wealth of {wealth:g}. Limit the loss with a Layer, or choose another utility."
    )


def _expected_utility(X: Loss, u: Function, funds: float, wealth: float) -> float | None:
    """E[u(funds - X)], or None if u is undefined, or falls, on the way down from `wealth`."""
    worst = X.support()[1]
    if worst < math.inf and not X.pmf(worst):  # log 0 does no harm if it has no probability
        worst -= 1e-14 * max(abs(worst), abs(funds))
    losses = np.minimum(ladder(X), worst)
    values = u(funds - losses)
    poorer = values[(funds - losses <= wealth) & (values > -math.inf)]
    if np.isnan(values).any() or (np.diff(poorer) > 1e-12 * np.abs(poorer[1:])).any():
        return None
    if (bottomless := values == -math.inf).any():
        first = int(bottomless.argmax())
        edge = np.linspace(losses[max(first - 1, 0)], losses[first], 2**12)
        if u(funds - edge[:-1]).min(where=u(funds - edge[:-1]) > -math.inf, initial=0) > -1e200:
            return None  # a pole or a gap in u, where an overflow would have come on gradually
        if X.mgf_limit() == 0 and losses[first] - losses[0] < 1e20 * (typical(X) - losses[0]):
            return -math.inf  # u falls exponentially, and X has no mgf
    return values[0] - expectation(X, lambda x: values[0] - u(funds - np.minimum(x, worst)))


def _solve(X: Loss, gain: Callable[[float], float]) -> float:
    """The premium at which `gain` rises through 0, or nan if it is undefined just below there."""
    from scipy.optimize import brentq  # here, as it is slow to import

    gain = cache(gain)
    (least, most), high = X.support(), typical(X)
    if least == most:
        return least
    low, step = X.practical_low, (high - X.practical_low) / 8
    while not gain(high) >= 0:
        if high >= min(most, 1e300):
            return math.nan
        low, high, step = high, min(high + step, most), 2 * step
    while not gain(low) > -math.inf:  # close in on the range where the utility is defined
        if (middle := (low + high) / 2) in (low, high):
            return high if gain(high) <= 1e-7 * gain(high + step) else math.nan
        low, high = (low, middle) if gain(middle) >= 0 else (middle, high)
    return float(brentq(gain, low, high, xtol=1e-300, rtol=1e-10)) if gain(low) < 0 else low


def _require_slope(X: Loss, u: Function, wealth: float) -> None:
    here, richer = u(wealth + np.array([0, typical(X) - X.practical_low]))
    if not math.isfinite(here):
        raise ValueError(f"The utility of a wealth of {wealth:g} is {here}. It must be finite.")
    if abs(richer - here) <= 3e-10 * abs(here) + 1e-300 and typical(X) > X.practical_low:
        poorer = u(np.array(wealth - typical(X)))
        if abs(poorer - here) <= 3e-10 * abs(here) + 1e-300:
            raise AccuracyError(
                "The utility is too flat at this wealth for six digits. Drop any constant that is "
                "added to it. For an exponential utility every wealth gives one premium: try 0."
            )
