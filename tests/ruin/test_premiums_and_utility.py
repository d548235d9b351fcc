"""Premiums against closed forms and against quadrature of exact series."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, special, stats

from aggloss_lib import (
    AccuracyError,
    Compound,
    Discrete,
    Exponential,
    Gamma,
    Geometric,
    InverseGaussian,
    Layer,
    Lognormal,
    Normal,
    Pareto,
    Poisson,
    Sum,
    Uniform,
    Weibull,
    maximum_premium,
    minimum_premium,
    premium,
)

TOTAL = Compound(Poisson(10), Gamma(shape=2, rate=0.5))
PARETO = Pareto(shape=3, scale=200)
EXPONENTIAL = Exponential(mean=100)
BOTH = pytest.mark.parametrize("side", [maximum_premium, minimum_premium])


def total_sf(x):
    n = np.arange(1, 400)
    return min(stats.poisson.pmf(n, 10) @ special.gammaincc(2 * n, x / 2), 1)


def area(f, low, high):
    return integrate.quad(f, low, high, epsabs=0, epsrel=1e-10, limit=300)[0]


def exponential_utility(beta):
    return lambda wealth: -np.exp(-beta * wealth)


@pytest.mark.parametrize(
    "X, principle, parameter, right",
    [
        (EXPONENTIAL, "variance", 0.01, 200),
        (EXPONENTIAL, "proportional_hazard", 100, 10000),
        (Uniform(0, 1), "proportional_hazard", 4, 0.8),
        (PARETO, "proportional_hazard", 2.999, 599800),
        (Weibull(shape=0.25, scale=1), "proportional_hazard", 3, 81 * 24),
        (Geometric(mean=3), "proportional_hazard", 3, 1 / (0.75 ** (-1 / 3) - 1)),
        (Normal(mean=1, sd=3), "wang", 0.5, 2.5),
        (Normal(mean=1, sd=2), "esscher", 0.5, 3),
        (InverseGaussian(mean=1, sd=2), "esscher", 0.1, math.sqrt(5)),
        (InverseGaussian(mean=1, sd=2), "esscher", 0.125, math.inf),
        (Discrete({0: 0.5, 1000: 0.5}), "esscher", 2, 1000),
        (Uniform(0, 1), "esscher", 2000, 1 - 1 / 2000),
        (PARETO, "esscher", 1e-9, math.inf),
        (PARETO, "exponential", 0, 100),
        (Pareto(shape=2, scale=1), "variance", 0, 1),
        (Pareto(shape=1, scale=1), "wang", 0.1, math.inf),
        (Compound(Poisson(5), PARETO), "proportional_hazard", 3, math.inf),
        (Sum(TOTAL, PARETO), "proportional_hazard", 3, math.inf),
        (5, "wang", 1, 5),
    ],
)
def test_closed_forms(X, principle, parameter, right):
    assert premium(X, principle, parameter) == pytest.approx(right, rel=1e-6)


@pytest.mark.parametrize("retention, rho", [(0, 5), (50, 3)])
def test_a_harsh_distortion_of_a_total_looks_below_the_floor(retention, rho):
    X = Layer(retention=retention).ceded(TOTAL)
    right = area(lambda x: total_sf(x) ** (1 / rho), retention, 1200)
    assert premium(X, "proportional_hazard", rho) == pytest.approx(right, rel=1e-6)


def test_a_harsh_distortion_of_a_discrete_total():
    right = (stats.poisson.sf(np.arange(150), 1.5) ** (1 / 4)).sum() * 2
    S = Compound(Poisson(3), Discrete({0: 0.5, 2: 0.5}))
    assert premium(S, "proportional_hazard", 4) == pytest.approx(right, rel=1e-6)


def test_a_heavy_total_that_is_known_exactly():
    """A count of 0 or 1 only scales the claim's tail."""
    S = Compound(Discrete({0: 0.75, 1: 0.25}), PARETO)
    assert premium(S, "proportional_hazard", 2) == pytest.approx(400 / 2, rel=1e-6)


@settings(max_examples=25)
@given(
    st.sampled_from([PARETO, Lognormal(mu=3, sigma=2), Gamma(shape=0.1, scale=900), Poisson(40)]),
    st.floats(1, 300),
    st.sampled_from([("proportional_hazard", 1.7), ("wang", 0.4)]),
)
def test_distortions_add_over_layers_and_pass_the_mean(X, d, principle):
    parts = [Layer(retention=d).ceded(X), Layer(retention=d).retained(X)]
    prices = [premium(part, *principle) for part in parts]
    assert sum(prices) == pytest.approx(premium(X, *principle), rel=1e-6)
    assert parts[1].mean() * (1 - 1e-9) <= prices[1] <= d * (1 + 1e-9)


@BOTH
@pytest.mark.parametrize(
    "X, beta, right",
    [
        (EXPONENTIAL, 0.0099, math.log(100) / 0.0099),
        (EXPONENTIAL, 0.01, math.inf),
        (Gamma(shape=3, rate=1), 0.95, 3 / 0.95 * math.log(20)),
        (Normal(mean=10, sd=3), 0.5, 12.25),
        (Poisson(3), 1, 3 * (math.e - 1)),
        (TOTAL, 0.1, 56.25),
        (PARETO, 0.001, math.inf),
        (Lognormal(mu=0, sigma=0.1), 0.01, math.inf),
    ],
)
def test_exponential_utility_gives_the_exponential_premium(side, X, beta, right):
    assert side(X, exponential_utility(beta), 10) == pytest.approx(right, rel=1e-6)


def test_utilities_with_a_pole_a_kink_or_a_convex_shape():
    U = Uniform(0, 10)
    assert maximum_premium(U, np.log, 10) == pytest.approx(10 - 10 / math.e)
    assert maximum_premium(U, lambda w: -1 / w, 20) == pytest.approx(20 - 10 / math.log(2))
    assert minimum_premium(U, lambda w: -1 / w, 5) == pytest.approx(5 + 10 / math.expm1(2))
    assert maximum_premium(U, np.square, 20) == pytest.approx(20 - math.sqrt(700 / 3))
    kinked = maximum_premium(EXPONENTIAL, lambda w: np.minimum(w, 2 * w), 100)
    assert kinked == pytest.approx(100 + 50 / math.e)
    assert maximum_premium(Discrete({0: 0.9, 100: 0.1}), np.sqrt, 100) == pytest.approx(19)


@BOTH
def test_utilities_that_cannot_price_the_loss(side):
    for utility in (np.log, np.sqrt, lambda w: -1 / w):
        with pytest.raises(ValueError, match="undefined"):
            side(EXPONENTIAL, utility, 1e5)
    with pytest.raises(ValueError, match="does not rise"):
        side(Uniform(0, 10), np.negative, 100)
    with pytest.raises(AccuracyError, match="too flat"):
        side(EXPONENTIAL, lambda w: 1 - np.exp(-0.005 * w), 1e4)
    with pytest.raises(TypeError, match=r"np\.log for math\.log"):
        side(EXPONENTIAL, math.log, 100)


def test_a_seller_whom_no_premium_leaves_indifferent():
    """Any premium that keeps the wealth positive already makes the seller better off."""
    with pytest.raises(ValueError, match="undefined"):
        minimum_premium(Discrete({0: 0.99, 100: 0.01}), np.sqrt, 1)


def test_a_wrong_principle_lists_the_right_ones():
    with pytest.raises(ValueError, match="'esscher'"):
        premium(EXPONENTIAL, "escher", 0.1)


def test_a_heavy_tail_is_unaffordable_even_if_a_profit_is_expected():
    X = Lognormal(mu=0, sigma=0.1) - 5
    assert maximum_premium(X, lambda w: -np.exp(-w / 2), 0) == math.inf
