"""The Bayesian premium, where the prior is a few classes of risk."""

from collections import Counter

import numpy as np
from numpy.typing import ArrayLike

from .._numerics import checks
from .._working.expression import Expression, NoHandMethod, given, product, total
from .._working.numbers import number
from .._working.sizes import SizeFormulas
from .._working.steps import Working
from ..distributions import Mixture
from ._credibility import record_of
from ._mixtures import Mixed
from ._page import WorkingPage, maths_list, work_out
from ._variable import MOST_POINTS, Variable


def bayes(risks: Mixture, observed: ArrayLike, *, posterior: int | None = None) -> Working:
    """Work out the Bayesian premium Σ P(class | record) E[X | class] (lesson 28).

    `risks` has each class's share, with its loss in one period, and `observed` is one risk's
    losses, which are independent given its class. With `posterior`, the answer is the posterior
    probability of that class, counting from 1.

    >>> classes = Mixture([(0.5, Binomial(1, 0.2)), (0.5, Binomial(1, 0.6))])
    >>> round(bayes(classes, [1, 1]).answer, 6)
    0.56
    """
    if not (x := record_of(risks, observed)):
        raise ValueError("A Bayesian premium needs an observed loss.")
    if posterior is not None:
        classes = range(1, len(risks.parts) + 1)
        wanted = f"a class, from 1 to {len(classes)}"
        posterior = int(checks.number("posterior", posterior, wanted, lambda i: i in classes))
    # Against a class that gives an amount a probability, a mere density counts for nothing.
    masses = np.array([part.pmf(x) for part in risks.parts])
    densities = [
        [0 if p else part.pdf(v) for v, p in zip(x, row, strict=True)]
        for part, row in zip(risks.parts, masses, strict=True)
    ]
    heights = np.where(masses > 0, masses, densities)
    atoms = np.where(heights.all(axis=1), np.count_nonzero(masses, axis=1), -1)
    if atoms.max() < 0:
        raise ValueError("No class can give all the observed losses, so there is no posterior.")
    possible = atoms == atoms.max()

    def by_hand(page: WorkingPage) -> Expression:
        if len(x) > MOST_POINTS:
            raise NoHandMethod(f"The record has more than {MOST_POINTS} losses.")
        cases = Mixed(page, risks).cases()
        page.model.append(f"A risk keeps its class, and its losses were {maths_list(x)}.")
        joint = []
        for i, (share, X) in enumerate(cases, 1):
            why, value = f"The record rules out class {i}.", given(0)
            if possible[i - 1]:
                why = f"Multiply class {i}'s share by its likelihood, with a factor for each loss."
                value = share * product(_factor(X, v) ** n for v, n in Counter(x).items())
            joint.append(page.work(why, f"w_{{{i}}}", value))
        whole = page.work("Add them.", "w", total(joint))
        chances = [
            page.work(f"Find the posterior probability of class {i}.", rf"\pi_{{{i}}}", w / whole)
            for i, w in enumerate(joint, 1)
            if posterior in (None, i)
        ]
        if posterior:
            return chances[0]
        terms = [p * X.mean() for p, (_, X) in zip(chances, cases, strict=True) if p.value]
        why = "Weight each class's mean by its posterior probability."
        return page.work(why, r"\text{premium}", total(terms))

    def by_library() -> float:
        logs = np.full(len(possible), -np.inf)
        logs[possible] = np.log(heights[possible]).sum(axis=1)
        weights = risks.weights * np.exp(logs - logs.max())
        weights /= weights.sum()
        if posterior:
            return float(weights[posterior - 1])
        return float(sum(w * X.mean() for w, X in zip(weights, risks.parts, strict=True) if w))

    return work_out("The Bayesian premium", by_hand, by_library)


def _factor(X: Variable, x: float) -> Expression:
    """The probability of x, or else the density there."""
    if X.loss.pmf(x):
        return X.mass(x)
    name, formulas = f"f_{{{X.name}}}({number(x)})", getattr(X, "formulas", None)
    if isinstance(formulas, SizeFormulas) and (density := formulas.density(given(x, "x"))):
        return X.page.work(f"Find the density of ${X.name}$ at $x = {number(x)}$.", name, density)
    return X.looked_up(name, X.loss.pdf(x))
