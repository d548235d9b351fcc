"""The highest point of a random walk with whole steps Y, by a horizon or ever.

Each function takes `tails`, which holds P(Y > j) for j = -down, -down + 1, ..., and is 0 after its
end. It returns the chance that the walk passes 0, 1, 2, ...
"""

import math

import numpy as np
from scipy import fft

from .._numerics.checks import Array
from .._numerics.fft import PADDING, TILT
from .._progress import progress


def by_recursion(tails: Array, down: int, years: int, points: int) -> Array:
    """ψ(u, n) = P(Y > u) + Σ P(Y = y) ψ(u - y, n - 1), for u below `points`."""
    tails = np.append(tails, np.zeros(down + points))[: down + points]
    length = fft.next_fast_len(2 * points + down, real=True)
    step, psi = fft.rfft(-np.diff(tails, prepend=1), length), tails[down:]
    for _ in progress(range(years - 1), "years"):
        psi = tails[down:] + fft.irfft(step * fft.rfft(psi, length), length)[down : down + points]
    return psi


def light_tailed(tails: Array, down: int, R: float, length: int) -> Array:
    """ψ for ever, on the circle of radius exp(R / 2), where |E[z^Y]| < 1 is certain."""
    rises = _split_logarithm(tails, down, R / 2, length)[: length // 2]
    untilt = np.exp(-R / 2 * np.arange(len(rises)))
    masses = np.exp(rises[1:] @ untilt[1:]) * _maximum(rises, length) * untilt
    return masses[:0:-1].cumsum()[::-1]


def heavy_tailed(tails: Array, down: int, margin: float, length: int) -> Array | None:
    """ψ for ever, on a circle inside the unit one. None if a longer transform is needed."""
    terms, points = _split_logarithm(tails, down, -TILT / length, length), length // PADDING
    untilt = np.exp(TILT / length * np.arange(points))
    falls = terms[-np.arange(points)] / untilt
    if np.abs(falls[3 * points // 4 :]).sum() > 1e-9:
        return None
    masses = margin / math.exp(falls.sum()) * _maximum(terms[: length // 2], length)[:points]
    return 1 - (masses * untilt).cumsum()


def _split_logarithm(tails: Array, down: int, tilt: float, length: int) -> Array:
    """The tilted series of log((1 - E[z^Y]) / (1 - 1/z)), with negative powers at its end.

    By Wiener and Hopf's factorisation, the positive powers are log(1 - E[z^H]) for the rising
    ladder height H, and the others belong to the falling one.
    """
    j = np.arange(len(tails)) - down
    terms = ((j < 0) - tails) * np.exp(np.minimum(tilt * (j + 1), 700))
    values = fft.rfft(np.bincount((j + 1) % length, terms, length))
    return fft.irfft(np.log(np.abs(values)) + 1j * np.unwrap(np.angle(values)), length)


def _maximum(rises: Array, length: int) -> Array:
    """The series of 1 / (1 - E[z^H]): the law of the maximum, but for a constant factor."""
    return fft.irfft(np.exp(rises[0] - fft.rfft(rises, length)), length)[: len(rises)]
