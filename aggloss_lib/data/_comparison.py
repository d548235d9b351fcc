"""A table of fitted families, with p-values from a parametric bootstrap."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._numerics import checks
from .._numerics.checks import Array
from .._progress import progress
from .._text import markdown_table, plain_table, rough, spoken
from ..distributions.loss import Loss
from ._search import NoMaximum
from ._size_families import Parameters

MAX_REPLICATES = 100_000

_TESTS = ("KS", "AD", "chi-square")
_FORMATS = {
    "log-likelihood": ",.1f",
    "AIC": ",.1f",
    "KS": ".4f",
    "AD": ",.2f",
    "chi-square": ",.1f",
}
_REDRAWS = 20


class Fit(NamedTuple):
    """One family fitted to one sample, with `free` estimated parameters."""

    law: Loss
    parameters: Parameters
    log_likelihood: float
    free: int
    statistics: Callable[[], Array]  # the three distances from the sample
    draw: Callable[[Array], Array]  # a like sample, from rising probabilities


Fitter = Callable[[Array], Fit]


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Several families fitted to one sample. Jupyter shows it as a table.

    `compare_sizes` and `compare_counts` make one, and lesson 18 explains its columns.

    Attributes:
        fits: each family's fitted `Loss`, lowest AIC = 2k − 2ℓ first.
        table: a DataFrame of their parameters, log-likelihood, AIC, test statistics and p-values.
        failures: why each family that is missing from these has no maximum likelihood.
        sample: the data that they were fitted to.
        notes: sentences on how to read the table.

    >>> data.compare_counts([2, 3, 1, 2], families=["poisson"], replicates=0).best
    Poisson(2)
    """

    fits: dict[str, Loss]
    table: pd.DataFrame
    failures: dict[str, str]
    sample: Array
    notes: tuple[str, ...]

    @property
    def best(self) -> Loss:
        """The fit with the lowest AIC. The best of a poor set is still poor: read the tests."""
        if not self.fits:
            raise NoMaximum(" ".join(self._remarks()))
        return next(iter(self.fits.values()))

    def _cells(self) -> list[list[str]]:
        rows = [["family", "parameters", "AIC", *_TESTS]]
        for name, row in self.table.iterrows():
            parameters = ", ".join(f"{key} {rough(x)}" for key, x in row["parameters"].items())
            tests = [_test(row[test], _FORMATS[test], row[f"{test} p"]) for test in _TESTS]
            rows.append([spoken(str(name)), parameters, f"{row['AIC']:,.1f}", *tests])
        return rows

    def _remarks(self) -> list[str]:
        failed = [
            f"The {spoken(name)} is left out, with no best fit: {why}."
            for name, why in self.failures.items()
        ]
        return [*failed, *self.notes]

    def __repr__(self) -> str:
        return "\n".join([plain_table(self._cells(), left=2), *self._remarks()])

    def _repr_markdown_(self) -> str:
        return "\n\n".join([markdown_table(self._cells(), left=2), *self._remarks()])


def _test(statistic: float, spec: str, p: float) -> str:
    if math.isnan(statistic):
        return "too few"
    return format(statistic, spec) + ("" if math.isnan(p) else f" ({p:.3f})")


def compare(
    fitters: Mapping[str, Fitter],
    sample: Array,
    replicates: int,
    seed: int | None,
    notes: list[str],
) -> Comparison:
    replicates = checks.whole("replicates", replicates, 0, MAX_REPLICATES)
    rows, fits, failures = {}, {}, {}
    for name, fitter in fitters.items():
        try:
            fit = fitter(sample)
        except NoMaximum as error:
            failures[name] = error.reason
            continue
        fits[name], observed = fit.law, fit.statistics()
        simulated = _bootstrap(name, fitter, fit, len(sample), replicates, seed)
        aic = 2 * fit.free - 2 * fit.log_likelihood
        tests = [*observed, *_p_values(observed, simulated)]
        rows[name] = [fit.parameters, fit.log_likelihood, aic, *tests]
    columns = ["parameters", "log-likelihood", "AIC", *_TESTS, *(f"{test} p" for test in _TESTS)]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("family")
    table = table.sort_values("AIC", kind="stable")
    if replicates:
        notes = [
            f"In brackets: p-values from {replicates:,} samples of each fit, each refitted.",
            *notes,
        ]
    return Comparison(
        {name: fits[name] for name in table.index}, table, failures, sample, tuple(notes)
    )


def _bootstrap(
    name: str, fitter: Fitter, fit: Fit, size: int, replicates: int, seed: int | None
) -> Array:
    """The statistics that a right model gives, when it too has to estimate its parameters."""
    rng, simulated = np.random.default_rng(seed), []
    for _ in progress(range(replicates), f"Testing the {spoken(name)}"):
        # The real sample had a maximum, so it is compared with samples that have one.
        for _ in range(_REDRAWS):
            # By inversion, so that a last-digit change in a parameter leaves the draws alone.
            sample = fit.draw(np.sort(rng.random(size)))
            try:
                simulated.append(fitter(sample).statistics())
                break
            except NoMaximum:
                continue
    return np.reshape(simulated, (-1, len(_TESTS)))


def _p_values(observed: Array, simulated: Array) -> Array:
    """The share of samples, the real one among them, that fit at least as badly as the real one."""
    as_bad = np.sum(simulated >= observed * (1 - 1e-9), axis=0)  # ties count, whatever the rounding
    usable = np.sum(~np.isnan(simulated), axis=0)
    return np.where(np.isnan(observed) | (usable == 0), np.nan, (1 + as_bad) / (1 + usable))
