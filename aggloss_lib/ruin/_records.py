"""Ruin at year ends, exactly and for every capital at once, when a year's claims lie on a lattice.

The premium need not lie on it. Let W(j) be the claims less the premiums of the first j years, so
that ruin is a highest W above u. Read backwards, a path that sets a record in year j is one that
stays above zero for j years (Feller's duality). So by a horizon n,

    ψ(u, n) = Σ P(W(1), ..., W(j) > 0, and W(j) > u) P(W(1), ..., W(n - j) ≤ 0).
"""

import math
from collections.abc import Callable

import numpy as np

from .._numerics.atoms import Atoms, common_span
from .._numerics.checks import Array
from .surplus import ROUNDING

MAX_TABLE = 10**7  # years × heights


def by_records(
    S: Atoms, c: float, R: float, n: float, budget: float
) -> Callable[[Array], Array] | None:
    """ψ(·, n), or None if it needs over `budget` multiplications. R is Lundberg's, or else 0."""
    least = S.values[0]
    if c < least or not (span := common_span(S.values - least)):
        return None
    years, height = n, n * max(S.values[-1] - c, 0)
    if R:  # by Chernoff's bound, paths that stay above zero for longer, or go higher, are too rare
        fade = -math.log(S.masses @ np.exp(R / 2 * (S.values - c)))
        enough = (31 - math.log(-math.expm1(-fade))) / fade if fade > 0 else math.inf
        years, height = min(n, 2 * enough if n < math.inf else enough), min(height, 42 / R)
    table = years * (height / span + 2)
    work = table * np.ptp(S.values) / span + years * (1e4 + (years if n < math.inf else 0))
    if not (table < MAX_TABLE and work < budget):
        return None

    j = np.arange(math.ceil(years) + 1)

    def first_above(u: Array) -> Array:
        """The fewest spans of claims that put W(j) above u: a row for each j."""
        income = j[:, None] * (c - least) + ROUNDING * (u + j[:, None] * abs(c))
        return np.minimum((u + income) / span, 1e18).astype(int) + 1

    # Row j is the law of W(j), from the first point above zero, for the paths that stay there.
    starts, step = first_above(np.zeros(1)), Atoms(S.values - least, S.masses).dense(span)
    above = np.zeros((len(j), int(height / span) + 3))
    above[0, 0], starts[0] = 1, 0
    for year, moved in enumerate(np.diff(starts[:, 0]).tolist(), 1):
        law = np.convolve(above[year - 1, :-1], step)[moved : moved + above.shape[1] - 1]
        above[year, : len(law)] = law
    tails = above[:, ::-1].cumsum(axis=1)[:, ::-1]

    no_record = np.full(len(j), 1 / tails[:, 0].sum())
    if n < math.inf:  # the highest point comes in exactly one of the years 0, 1, ..., k
        for k in j:
            no_record[k] = 1 - tails[k:0:-1, 0] @ no_record[:k]

    def psi(u: Array) -> Array:
        places = np.minimum(first_above(u) - starts, tails.shape[1] - 1)
        return no_record[::-1] @ np.take_along_axis(tails, places, axis=1)

    return lambda u: np.concatenate(list(map(psi, np.array_split(u, 1 + len(u) * len(j) // 2**20))))
