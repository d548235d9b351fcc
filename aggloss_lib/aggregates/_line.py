"""The transforms of claim sizes, at the frequencies that one series needs."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from .._numerics import laplace
from .._numerics.atoms import Atoms, above
from .._numerics.checks import Array
from ..distributions.loss import Loss
from ..distributions.mapped import Mapped

NOTHING = -1e4  # the log of a transform that has died away

Panels = Callable[[Loss, float, float], Array]  # `Loss._panels`, remembered


class Piece(NamedTuple):
    """The continuous part of a claim size between two amounts, measured from the first."""

    leaf: Loss
    start: float
    end: float
    mass: float


class ClaimTransforms:
    """log E[exp(-sX)] for the series of this width and length. Each is worked out once."""

    def __init__(self, width: float, terms: int, panels: Panels) -> None:
        self.width, self.terms, self.panels = width, terms, panels
        self.known: dict[Loss | Piece, Array] = {}

    @cached_property
    def s(self) -> Array:
        return laplace.frequencies(self.width, self.terms)

    def of_leaf(self, leaf: Loss) -> Array:
        if leaf._closed_cgf:
            return leaf._cgf(-self.s)
        if leaf not in self.known:
            law, shift = _unshifted(leaf)
            start = law._floor
            edges = self._edges(law, start, law._high)
            area = laplace.survival_transform(
                lambda y: law.sf(start + y), edges, self.width, self.terms
            )
            self.known[leaf] = special.log1p(-self.s * area) - self.s * (start + shift)
        return self.known[leaf]

    def of_piece(self, piece: Piece) -> Array:
        """For the piece scaled up to a probability of 1."""
        if piece.mass == 1 and piece.start == 0:  # it is the whole claim size
            return self.of_leaf(piece.leaf)
        if piece not in self.known:
            leaf, shift = _unshifted(piece.leaf)
            start, mass = piece.start - shift, piece.mass
            edges = self._edges(leaf, start, min(piece.end - shift, leaf._high))
            atoms = leaf._atoms(start + edges[-1])
            passed = np.append(0, atoms.masses.cumsum())

            def tail(y: Array) -> Array:  # of the continuous part, up to a constant
                x = start + y
                return leaf.sf(x) + passed[np.searchsorted(atoms.values, above(x), side="right")]

            offset = tail(np.zeros(1))[0] - mass
            area = laplace.survival_transform(
                lambda y: (tail(y) - offset) / mass, edges, self.width, self.terms
            )
            self.known[piece] = special.log1p(-self.s * area)
        return self.known[piece]

    def delays(self, atoms: Atoms) -> Array:
        """Σ mass × exp(-s × value)."""
        return laplace.of_atoms(atoms.values, atoms.masses, self.width, self.terms)

    def _edges(self, leaf: Loss, start: float, end: float) -> Array:
        return self.panels(leaf, start, min(start + laplace.REACH * self.width, end)) - start


class FarEnd(ClaimTransforms):
    """The limit as s grows without bound, where a transform keeps only its atom at zero."""

    def __init__(self) -> None:
        self.s = np.array([1e200 + 0j])

    def of_leaf(self, leaf: Loss) -> Array:
        return np.array([math.log(zero) if (zero := leaf.pmf(0)) else NOTHING], complex)

    def of_piece(self, piece: Piece) -> Array:
        return np.array([NOTHING], complex)

    def delays(self, atoms: Atoms) -> Array:
        return atoms.masses.sum(keepdims=True)


def _unshifted(leaf: Loss) -> tuple[Loss, float]:
    """X and c, for X + c. Amounts just above a large c would lose their digits in the sum."""
    if isinstance(leaf, Mapped) and leaf._slopes.tolist() == [1]:
        return leaf.base, leaf.shift
    return leaf, 0.0
