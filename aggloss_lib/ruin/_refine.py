"""From answers on ever finer lattices to the answer with no lattice."""

from collections.abc import Callable

import numpy as np

from .._numerics.checks import AccuracyError, Array
from .._progress import progress
from ..distributions.loss import Loss

STENCIL = 6  # the lattice points that one interpolation uses
_OTHERS = np.array([np.delete(np.arange(STENCIL), j) for j in range(STENCIL)])


class TooFine(AccuracyError):
    """The lattice would pass a size limit."""

    def __init__(self) -> None:
        super().__init__(
            "This ruin probability needs a finer or longer lattice than the size limit allows. Try "
            "a shorter horizon, lundberg_bound(u), paths(...), or claims rounded by discretize()."
        )


def refined(
    on_lattice: Callable[[float, Array], Array], span: float, u: Array, digits: int
) -> Array:
    """The limit of `on_lattice(span, u)` as the span is halved again and again.

    A lattice that keeps the mean has an error like span², which Richardson's rule removes. A value
    is accepted when it has agreed twice running with the one before. That takes four lattices, and
    the finest of them goes first: if it is too large, no time has been spent.
    """
    fourth = on_lattice(span / 8, u)
    result, waiting = np.empty(len(u)), np.arange(len(u))
    coarse = last = change = np.full(len(u), np.nan)
    for halvings in progress(range(20), "refining"):
        fine = fourth if halvings == 3 else on_lattice(span / 2**halvings, u[waiting])
        limit = (4 * fine - coarse) / 3
        error = np.maximum(np.abs(limit - last), change / 16)
        result[waiting] = limit
        rough = ~(error <= 0.4 * 10.0**-digits * np.abs(limit) + 1e-12)
        if not rough.any():
            return result
        change = np.abs(limit - last)[rough]
        waiting, coarse, last = waiting[rough], fine[rough], limit[rough]
    raise TooFine


class AverageTails:
    """The mean of P(X > x) between edges: the tails of X on a lattice that keeps its mean.

    The lattices nest, so it remembers the longest, and asks X only about the edges that are new.
    """

    def __init__(self, X: Loss) -> None:
        self.area_above = X.stop_loss if X.mean() < np.inf else lambda x: -X.limited_mean(x)
        self.edges, self.areas = np.array([np.inf]), np.zeros(1)

    def __call__(self, edges: Array, top: float = np.inf) -> Array:
        """The tail is taken to be 0 from `top` on."""
        span, edges = edges[1] - edges[0], np.minimum(edges, top)
        nearest = np.searchsorted(self.edges[:-1], edges)
        areas, new = self.areas[nearest], self.edges[nearest] != edges
        areas[new] = self.area_above(edges[new])
        if len(edges) > len(self.edges):
            self.edges, self.areas = edges, areas
        return -np.diff(areas) / span


def interpolate(values: Array, position: Array, shift: Array | int = 0) -> Array:
    """Lagrange's polynomial through the values around each position, or `shift` places on."""
    first = np.floor(position).astype(int) + 1 - STENCIL // 2 + shift
    first = np.clip(first, 0, len(values) - STENCIL)
    j, k = np.arange(STENCIL)[:, None], _OTHERS
    weights = (((position - first)[:, None, None] - k) / (j - k)).prod(axis=2)
    return (weights * values[first[:, None] + j.T]).sum(axis=1)
