"""Laplace transforms on a line, and back again: the FFT method without a lattice.

A function on [0, width] is a Fourier series of period PADDING × width, tilted as in `fft`. The
series is cut off smoothly, so a jump or a corner disturbs only its own neighbourhood.
"""

import math
from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np
from scipy import fft, special

from . import quadrature
from .checks import Array
from .fft import PADDING, TILT

REACH = 2  # claims are followed this many widths out: larger ones cannot matter inside the window
BLUR = 115  # a jump is felt this many times width / terms away


def frequencies(width: float, terms: int) -> Array:
    """The arguments s at which to evaluate E[exp(-sX)]."""
    return (TILT + 2j * np.pi * np.arange(terms)) / (PADDING * width)


@lru_cache(maxsize=16)
def shortfall_kernel(order: int, terms: int) -> Array:
    """order! / s^(order + 1) for a width of 1: it turns the transform of S into its shortfall's."""
    return math.factorial(max(order, 0)) / frequencies(1.0, terms) ** (order + 1)


def survival_transform(
    sf: Callable[[Array], Array], edges: Array, width: float, terms: int
) -> Array:
    """∫ exp(-sx) sf(x) dx over the panels between `edges`, at all the frequencies at once.

    The line is cut into equal cells with the same Gauss nodes in each, so that each node's sum
    over the cells is one FFT. A cell that holds an edge is integrated panel by panel, and the
    result is shared out among its nodes.
    """
    step = PADDING * width / terms
    cells = int(edges[-1] / step) + 1
    cut = np.unique((edges / step).astype(int))
    is_cut = np.bincount(cut, minlength=cells) > 0
    plain = np.flatnonzero(~is_cut)
    values = np.zeros((cells, quadrature.ORDER))
    values[plain] = step * quadrature.WEIGHTS * sf((plain[:, None] + quadrature.NODES) * step)

    fine = np.union1d(edges, np.minimum(np.append(cut, cut + 1) * step, edges[-1]))
    owner = np.minimum(((fine[:-1] + fine[1:]) / (2 * step)).astype(int), cells - 1)
    pieces = np.flatnonzero(is_cut[owner])
    for chunk in np.array_split(pieces, 1 + len(pieces) // 2**14):
        cell, size = owner[chunk], (fine[chunk + 1] - fine[chunk])[:, None]
        x, weights = fine[chunk, None] + size * quadrature.NODES, size * quadrature.WEIGHTS
        shares = quadrature.lagrange(x / step - cell[:, None])
        np.add.at(values, cell, np.einsum("pn,pnm->pm", weights * sf(x), shares))

    values *= np.exp(-TILT / terms * np.arange(cells))[:, None]
    total = np.zeros(terms, complex)
    for nodes in np.array_split(np.arange(quadrature.ORDER), 1 + terms // 2**16):
        total += np.einsum("nk,nk->k", _delays(nodes, terms), fft.fft(values.T[nodes], terms))
    return total


def of_atoms(values: Array, masses: Array, width: float, terms: int) -> Array:
    """Σ mass × exp(-s × value) at all the frequencies, as a product of two short tables."""
    inner = 2 ** (terms.bit_length() // 2)
    total = np.zeros((terms // inner, inner), complex)
    for chunk in range(0, len(values), 1024):
        place = values[chunk : chunk + 1024, None] / (PADDING * width)
        coarse = np.exp(-place * (TILT + 2j * np.pi * np.arange(0, terms, inner)))
        fine = np.exp(-place * 2j * np.pi * np.arange(inner))
        total += coarse.T @ (masses[chunk : chunk + 1024, None] * fine)
    return total.ravel()


def invert(transform: Array, width: float, x: Array) -> tuple[Array, Array]:
    """The function at each x: from all the terms, and (complex) from their upper half alone.

    The second is what would change if the number of terms were halved. Its modulus is the error
    estimate: unlike a real difference, that does not pass through zero by chance.
    """
    terms = len(transform)
    inner = 2 ** (terms.bit_length() // 2)
    weighted = (_filters(terms) * transform).reshape(2 * terms // inner, inner)
    sums = np.empty((2, len(x)), complex)
    for chunk in range(0, len(x), 256):  # exp(iθ(a + b)) = exp(iθa) exp(iθb) saves most of them
        angles = 2 * np.pi / (PADDING * width) * x[chunk : chunk + 256]
        partial = (weighted @ _turns(angles, inner)).reshape(2, -1, len(angles))
        outer = _turns(inner * angles, terms // inner)
        sums[:, chunk : chunk + 256] = (partial * outer).sum(axis=1)
    sums *= 2 * np.exp(TILT / PADDING * x / width) / (PADDING * width)
    return sums[0].real, sums[1]


def _turns(angles: Array, count: int) -> Array:
    """exp(ik × angle) in row k, for k below a power of two, by doubling the rows."""
    if len(angles) < 8:  # too few to repay a loop
        return np.exp(1j * np.outer(np.arange(count), angles))
    table = np.ones((count, len(angles)), complex)
    for k in 2 ** np.arange(count.bit_length() - 1):
        np.multiply(table[:k], np.exp(1j * k * angles), out=table[k : 2 * k])
    return table


@cache
def _filters(terms: int) -> Array:
    """The smooth cut-off, and its difference from the cut-off for half as many terms."""
    u = np.arange(terms) / terms
    full, half = special.erfc(11.5 * (u - 0.5)) / 2, special.erfc(23 * (u - 0.25)) / 2
    full[0] = half[0] = 0.5
    return np.array([full, full - half])


def _delays(nodes: Array, terms: int) -> Array:
    """exp(-s × a node's place in its cell), one row a node, from two short tables."""
    place = quadrature.NODES[nodes, None] / terms
    inner = 2 ** (terms.bit_length() // 2)
    coarse = np.exp(-place * (TILT + 2j * np.pi * np.arange(0, terms, inner)))
    fine = np.exp(-place * 2j * np.pi * np.arange(inner))
    return (coarse[:, :, None] * fine[:, None, :]).reshape(len(nodes), terms)
