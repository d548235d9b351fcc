"""Ruin by a finite horizon in continuous time, from Seal's formula.

A path that is ruined either ends below zero, or rises through zero for a last time and then
survives from there. For claims on a lattice it can rise through zero only at certain times, so

    ψ(u, t) = P(S(t) > u + ct) + Σ P(S(τ) = u + cτ) φ(t - τ),

where φ(t) = E[(ct - S(t))₊] / ct is the chance of surviving with no capital (the ballot theorem).
"""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from .._numerics.atoms import common_span
from .._numerics.checks import AccuracyError, Array
from .._numerics.fft import Circle
from .._progress import progress
from ..aggregates import Compound
from ..reinsurance import Layer
from ._refine import STENCIL, AverageTails, TooFine, interpolate, refined

MAX_CLAIMS = 200_000  # expected before the horizon
MAX_POINTS = 2**19  # in the range of the surplus
MAX_STEPS = 2**22  # in time
MAX_WORK = 2 * 10**10  # points × steps


def ruin_by(total: Compound, u: Array, income: float) -> Array:
    """ψ, where `total` and `income` are all the claims and all the premiums up to the horizon."""
    X = total.claim
    if (claims := total.count.mean() * X.sf(0)) > MAX_CLAIMS:
        raise AccuracyError(
            f"About {claims:,.0f} claims are expected by this horizon, and the limit is "
            f"{MAX_CLAIMS:,}. Try a shorter horizon, or none, or an AnnualRiskProcess."
        )
    result, left = np.empty(len(u)), np.ones(len(u), bool)
    if (brief := income < u / 1000).any():  # it may not matter when the premium comes in
        with suppress(AccuracyError):
            least, most = total.sf(u[brief] + income), total.sf(u[brief])
            result[brief], left[brief] = (least + most) / 2, most - least > 1e-4 * least + 1e-12
    if not left.any():
        return result
    top = u[left].max() + income
    capped = Compound(total.count, Layer(limit=top).ceded(X))
    rise = min(income, max(income - capped.mean(), 0) + 3 * capped.std())  # of the surplus
    span = common_span(X.atoms(top).values) if X.is_discrete else 0.0
    if top - income + rise < 2**17 * span and income < MAX_STEPS * span:
        result[left] = _exact(total, u[left], income, rise, span)
    else:
        result[left] = _in_the_limit(total, u[left], income, rise)
    return result


def _exact(total: Compound, u: Array, income: float, rise: float, span: float) -> Array:
    """For claims on a lattice. Capitals that lie alike between its points share one run."""
    whole = np.floor(u / span + 1e-9).astype(int)
    parts, result = np.maximum(u / span - whole, 0), np.empty(len(u))
    circle = Circle(whole.max() + int(rise / span) + 2)
    tails = total.claim.sf(span * np.arange(circle.length))
    for part in progress(np.unique(parts.round(11)), "capitals"):
        rows = parts.round(11) == part
        psi = _on_lattice(circle, tails, total.count.mean(), income / span, parts[rows][0])
        result[rows] = psi[whole[rows]]
    return result


def _in_the_limit(total: Compound, u: Array, income: float, rise: float) -> Array:
    """For any other claims, from lattices that keep their mean."""
    X, claims = total.claim, total.count.mean()
    average_tails = AverageTails(X)

    def at(span: float, u: Array) -> Array:
        steps, reach = round(income / span), int(u.max() / span) + STENCIL
        if reach + rise / span > MAX_POINTS or steps > MAX_STEPS:
            raise TooFine
        circle = Circle(reach + int(rise / span) + 1)
        tails = average_tails(span * np.arange(min(reach + steps + 2, circle.length)))
        psi = _on_lattice(circle, tails, claims, steps)

        def kinks(u: Array) -> Array:
            """What one claim, ruinous at the very start or the very end, does to the slope of ψ."""
            end = math.exp(-claims * X.sf(0)) * X.limited_mean(u + income)
            return claims / income * (end - (1 - psi[0]) * X.limited_mean(u))

        return kinks(u) + interpolate(psi[:reach] - kinks(span * np.arange(reach)), u / span)

    top = u.max() + rise
    span = max(min(X.limited_mean(top) / X.sf(0), top / 8), top / 2**12)
    return refined(at, income / math.ceil(income / span), u, digits=4)


def _on_lattice(
    circle: Circle, tails: Array, claims: float, income: float, part: float = 0
) -> Array:
    """ψ from capitals part, 1 + part, ..., for whole claims with P(X > j) = tails[j].

    Time is measured by the premium earned. Each probability is a coefficient of the generating
    function exp(τ × growth), and the sums over τ are taken before the coefficients are read.
    """
    steps = math.floor(part + income + 1e-9)
    last, rate = max(part + income - steps, 0.0), claims / income
    if circle.n * min(steps, 40 / (rate * tails[0] + 1e-300)) > MAX_WORK:
        raise TooFine
    s, summed = circle.s, -1 / np.expm1(-circle.s)
    growth = rate * np.expm1(circle.log_pgf(tails))
    psi = 1 - circle.coefficients(np.exp(income * growth + steps * s) * summed)
    if not steps:
        return psi

    weights = np.exp(last * growth) * (np.exp(-s) * summed + last) * summed * 2 / circle.length
    weights[[0] if circle.length % 2 else [0, -1]] /= 2
    shortfall = np.zeros(steps + math.isqrt(steps) + 1)
    for rows, coarse, fine in _powers(growth + s, steps):
        sums = ((coarse * weights[rows]) @ fine.T).real.ravel()
        shortfall[: len(sums)] += sums
    survival = shortfall[:steps] / np.maximum(np.arange(steps) + last, 1)
    survival[0] = math.exp(-rate * tails[0] * last)

    afterwards, recovered = np.append(survival[::-1], 0 * shortfall), np.empty(len(s), complex)
    for rows, coarse, fine in _powers(growth + s, steps):
        block = afterwards[: len(coarse) * len(fine)].reshape(len(coarse), -1)
        recovered[rows] = (coarse * (block @ fine)).sum(axis=0)
    return psi + circle.coefficients(recovered * np.exp((1 - part) * growth + s))


def _powers(z: Array, steps: int) -> Iterator[tuple[slice, Array, Array]]:
    """exp(jz) for j < steps, as coarse[a] × fine[b], a block of z at a time and until it fades."""
    for start in range(0, len(z), 512):
        rows = slice(start, start + 512)
        count = int(min(steps, 1 + 36 / max(-z[rows].real.max(), 1e-300)))
        width = math.isqrt(count - 1) + 1
        fine = np.vander(np.exp(z[rows]), width, increasing=True).T
        coarse = np.vander(np.exp(width * z[rows]), -(-count // width), increasing=True).T
        yield rows, coarse, fine
