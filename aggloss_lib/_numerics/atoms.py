"""Point masses: comparing amounts despite rounding, and finding the lattice that they lie on."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .checks import Array

FUZZ = 1e-13  # amounts this close, relatively, are the same amount: 0.1 + 0.2 is 0.3
MAX_POINTS = 2**22  # the most point masses that are ever listed


class Atoms(NamedTuple):
    """Increasing amounts and their probabilities, which need not add up to 1."""

    values: Array
    masses: Array

    def upto(self, top: float) -> "Atoms":
        kept = self.values <= above(top)
        return Atoms(self.values[kept], self.masses[kept])

    def at(self, x: Array) -> Array:
        """The mass at each x."""
        index = np.searchsorted(self.values, below(x))
        found = np.append(self.values, np.inf)[index] <= above(x)
        return np.where(found, np.append(self.masses, 0)[index], 0.0)

    def dense(self, span: float) -> Array:
        """The masses at 0, span, 2 span, ..., as far as the last amount."""
        return np.bincount(np.rint(self.values / span).astype(int), self.masses, minlength=1)

    @staticmethod
    def on_lattice(masses: Array, span: float, first: int = 0) -> "Atoms":
        """The reverse of `dense`, for masses that start at `first` spans."""
        index = np.flatnonzero(masses)
        return Atoms(multiples(first + index, span), masses[index])

    @staticmethod
    def merged(values: Array, masses: Array) -> "Atoms":
        """Sort the amounts, and pool the masses of those that are the same."""
        order = np.flatnonzero(masses)
        order = order[np.argsort(values[order], kind="stable")]
        values, masses = values[order], masses[order]
        if not len(values):
            return NO_ATOMS
        starts = np.flatnonzero(np.append(True, values[1:] > above(values[:-1])))
        return Atoms(values[starts], np.add.reduceat(masses, starts))


NO_ATOMS = Atoms(np.empty(0), np.empty(0))


def above(x: Array | float) -> Array:
    """The largest amount that is still the same as x."""
    return x * (1 + FUZZ * np.sign(x))


def below(x: Array | float) -> Array:
    """The smallest amount that is still the same as x."""
    return x * (1 - FUZZ * np.sign(x))


def tidy(values: Array, sizes: Array) -> Array:
    """The values, rid of the rounding that came from working with numbers of these sizes."""
    unit = 10.0 ** np.clip(12 - np.ceil(np.log10(np.maximum(sizes, 1e-300))), -22, 22)
    short = np.rint(values * unit) / unit
    return np.where(np.abs(short - values) <= 4e-16 * sizes, short, values)


def steps(x: float, span: float) -> int:
    """How many whole spans fit into x."""
    return math.floor(above(x / span))


def multiples(index: Array, span: float) -> Array:
    """index × span, by division where that is exact: 3 / 10 is 0.3, but 3 × 0.1 is not."""
    ratio = Fraction(span).limit_denominator(10**6)
    if math.isclose(ratio, span, rel_tol=1e-15):
        return index * float(ratio.numerator) / ratio.denominator
    return index * span


def common_span(values: Array) -> float:
    """The largest span of which every value is a multiple, or 0 if there is none.

    >>> common_span(np.array([-0.4, 0, 1.4]))
    0.2
    """
    values = np.abs(values[values != 0])
    if not len(values):
        return 1.0
    smallest, parts = float(values.min()), 1
    while parts <= 10**5:
        ratios = values * (parts / smallest)
        strays = ratios[np.abs(ratios - np.rint(ratios)) > FUZZ / 2 * ratios]
        if not len(strays):
            return smallest / parts
        denominator = Fraction(strays[0]).limit_denominator(10**5).denominator
        if denominator == 1:
            break
        parts *= denominator
    unit = 10.0 ** (math.ceil(math.log10(values.max())) - 11)  # amounts typed as long decimals
    digits = values / unit
    if np.all(np.abs(digits - np.rint(digits)) <= 1e-15 * digits):
        return float(np.gcd.reduce(np.rint(digits).astype(np.int64))) * unit
    return 0.0
