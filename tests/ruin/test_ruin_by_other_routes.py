"""Ruin probabilities against exact formulas and equations that share no code with them."""

import itertools
import math

import numpy as np
import pytest
from scipy import integrate, special, stats

from aggloss_lib import (
    AccuracyError,
    AnnualRiskProcess,
    Compound,
    Discrete,
    Exponential,
    Gamma,
    Geometric,
    Layer,
    Lognormal,
    Mixture,
    Normal,
    Pareto,
    Poisson,
    RiskProcess,
    Sum,
    Uniform,
)
from aggloss_lib.ruin._curve import across_corners

UNIT = Exponential(mean=1)


def classical(rate, claim, **premium):
    return RiskProcess(Compound(Poisson(rate), claim), **premium)


def exponential_by(u, t, c):
    """The integral in Asmussen and Albrecher's Ruin Probabilities, for rate 1 and mean 1."""
    b, root = 1 / c, c**-0.5

    def f(a):
        size = b * np.exp(c * t * (2 * root * np.cos(a) - 1 - b) + u * (root * np.cos(a) - 1))
        wave = np.cos(u * root * np.sin(a)) - np.cos(u * root * np.sin(a) + 2 * a)
        return size * wave / (1 + b - 2 * root * np.cos(a))

    later = integrate.quad(f, 0, math.pi, epsabs=1e-14, limit=500, points=[0.01, 0.1])[0] / math.pi
    return (b * math.exp(-(1 - b) * u) if c > 1 else 1) - later


@pytest.mark.parametrize(
    "u, t, c",
    [
        (0, 1e-6, 1.1),
        (10, 0.01, 1.1),
        (1e-3, 3, 1.1),
        (10, 100, 1),
        (100, 5e4, 1.001),
        (3, 10, 0.2),
        (25, 5, 1.5),
        (2, 3, 50),
        (10, 1e7, 1.2),
    ],
)
def test_exponential_claims_by_a_horizon(u, t, c):
    psi = classical(1, UNIT, premium=c).ruin_probability(u, t)
    assert psi == pytest.approx(exponential_by(u, t, c), rel=1e-5)


def unit_claims_by(u, t, rate, c):
    """The k-th claim of size 1 ruins if it comes before (k - u) / c: follow the count."""
    alive, now, k = np.ones(1), 0.0, math.floor(u)
    while now < t:
        k += 1
        then = min((k - u) / c, t)
        alive = np.convolve(alive, stats.poisson.pmf(np.arange(k), rate * (then - now)))[:k]
        now = then
    return 1 - alive.sum()


@pytest.mark.parametrize("u, t", [(0, 0.1), (1, 1), (2.3, 0.5), (3.2, 2.4), (0.999, 30)])
def test_claims_of_one_size_by_a_horizon(u, t):
    right = unit_claims_by(u, t, 4, 4.8)
    assert classical(4, 1, premium=4.8).ruin_probability(u, t) == pytest.approx(right, rel=1e-9)
    capped = Layer(limit=1).ceded(Exponential(mean=1e8))  # nearly the same, but on no lattice
    assert classical(4, capped, premium=4.8).ruin_probability(u, t) == pytest.approx(
        right, rel=1e-4
    )


def test_a_curve_for_claims_of_one_size_is_erlangs_formula():
    u, q = np.append(np.linspace(0, 6, 25), [0.999, 1.001, 2.0001]), 1 / 1.2

    def survival(u):
        terms = ((q * (k - u)) ** k / math.factorial(k) * math.exp(q * (u - k)) for k in range(7))
        return (1 - q) * math.fsum(itertools.islice(terms, int(u) + 1))

    psi = across_corners(Discrete({1: 1}), q, u)
    assert psi == pytest.approx([1 - survival(each) for each in u], rel=1e-7)


def test_a_premium_below_zero_drains_the_surplus():
    R = classical(1, UNIT, loading=0.1).reinsured(Layer(), loading=0.2)
    assert R.ruin_probability([0.05, 0.1, 1], horizon=1).tolist() == [1, 0, 0]
    assert R.paths(0.05, 1, size=3, seed=1).ruin_time == pytest.approx(0.5)


def test_thin_margins_keep_their_digits():
    R = classical(1, UNIT, loading=1e-9)
    assert R.adjustment_coefficient() == pytest.approx(1e-9 / (1 + 1e-9), rel=1e-9, abs=0)
    for method in ("cramer", "de_vylder"):
        assert R.approximate_ruin(1e9, method) == pytest.approx(1 / math.e)


def test_independent_books_merge():
    merged = RiskProcess(Sum(Compound(Poisson(1), UNIT), Compound(Poisson(2), UNIT)), loading=0.25)
    assert merged.ruin_probability(5) == pytest.approx(0.8 / math.e)


@pytest.mark.parametrize("loading, u", [(3, 2), (0.01, 100), (1e-4, 5000), (1e-6, 10)])
def test_an_exponential_year(loading, u):
    A = AnnualRiskProcess(UNIT, loading=loading)
    R = A.adjustment_coefficient()
    assert -math.log1p(-R) / R == pytest.approx(1 + loading, rel=1e-12)
    assert A.ruin_probability(u) == pytest.approx((1 - R) * math.exp(-R * u), rel=1e-6)


@pytest.mark.parametrize(
    "S, c, behind_after",
    [
        (Normal(mean=10, sd=1), 10.5, lambda n: special.ndtr(-0.5 * np.sqrt(n))),
        (Gamma(shape=0.3, rate=1), 0.39, lambda n: special.gammaincc(0.3 * n, 0.39 * n)),
        (Poisson(3), 0.3 + math.pi, lambda n: stats.poisson.sf((0.3 + math.pi) * n, 3 * n)),
        (Poisson(3), 3.25, lambda n: stats.poisson.sf(3.25 * n, 3 * n)),
    ],
)
def test_spitzers_formula_with_no_capital(S, c, behind_after):
    n = np.arange(1, 20000)
    right = -math.expm1(-(behind_after(n) / n).sum())
    assert AnnualRiskProcess(S, premium=c).ruin_probability(0) == pytest.approx(right, rel=1e-6)


def test_a_heavy_year_fails_by_one_huge_loss():
    """Veraverbeke's limit, π(u) / margin. It fixes the constant that the recursion leaves free."""
    S = Pareto(shape=3, scale=2)
    psi = AnnualRiskProcess(S, premium=3).ruin_probability(2000)
    assert psi == pytest.approx(S.stop_loss(2000) / 2, rel=2e-3)


@pytest.mark.parametrize("horizon", [4, math.inf])
@pytest.mark.parametrize(
    "S",
    [
        Layer(retention=2).retained(UNIT),
        Layer(retention=1.5, limit=1).retained(Pareto(shape=2.5, scale=1.5)),
        Lognormal(mu=-0.5, sigma=1),
        Uniform(0, 2),
    ],
)
def test_the_yearly_recursion_holds_at_and_beside_a_jump(S, horizon):
    c = 1.125
    A, (values, masses) = AnnualRiskProcess(S, premium=c), S.atoms(10)
    for u in (0, 0.375, 0.87, 0.875):
        edges = np.union1d(np.arange(0, u + c, 0.125), u + c - np.arange(0, u + c, 0.125))
        nodes, weights = np.polynomial.legendre.leggauss(20)
        half = np.diff(edges)[:, None] / 2
        x = edges[:-1, None] + half * (nodes + 1)
        right = (
            S.sf(u + c)
            + (half * weights * S.pdf(x) * A.ruin_probability(u + c - x, horizon - 1)).sum()
        )
        alive = values <= u + c
        right += masses[alive] @ A.ruin_probability(u + c - values[alive], horizon - 1)
        assert A.ruin_probability(u, horizon) == pytest.approx(
            right, rel=1e-6 if horizon > 4 else 1e-4
        )


@pytest.mark.parametrize(
    "values, c",
    [
        ((0.3, math.sqrt(2), math.e, math.pi), 1.6),  # on no lattice
        ((0, 1, 2.5, 4), math.sqrt(2)),  # on a lattice that the premium is not on
        ((0, 1, 2.5, 4), 1.5),  # with surpluses of exactly zero
        ((0, 1, 2.5, 4), 0.5),  # with no margin
    ],
)
def test_discrete_years_against_every_path(values, c):
    table, u, right = dict(zip(values, (0.4, 0.3, 0.2, 0.1), strict=True)), np.arange(9) / 2, 0
    for years in itertools.product(table, repeat=6):
        lead = np.cumsum(np.array(years) - c).max()
        right += math.prod(table[x] for x in years) * (lead > u + 1e-9)
    A = AnnualRiskProcess(Discrete(table), premium=c)
    assert A.ruin_probability(u, 6) == pytest.approx(right, rel=1e-12)


@pytest.mark.parametrize("claims, c", [(25, 115), (27, 130)])
def test_a_rich_premium_on_a_compound_year(claims, c):
    """The far tail of a total is noise, which a large adjustment coefficient would magnify."""
    counts = np.arange(1, 120)
    weights = stats.poisson.pmf(counts, claims)
    gammas = [(w, Gamma(shape=3 * n, rate=1)) for n, w in zip(counts, weights, strict=True)]
    exact = AnnualRiskProcess(Mixture([(math.exp(-claims), 0), *gammas]), premium=c)
    A = AnnualRiskProcess(Compound(Poisson(claims), Gamma(shape=3, rate=1)), premium=c)
    assert A.ruin_probability([0, 20]) == pytest.approx(exact.ruin_probability([0, 20]), rel=1e-6)


def test_a_lattice_past_the_limit_is_refused_before_any_is_solved(monkeypatch):
    monkeypatch.delattr("aggloss_lib.ruin._lindley.by_recursion")
    with pytest.raises(AccuracyError, match="size limit"):
        AnnualRiskProcess(UNIT, loading=0).ruin_probability(10, horizon=30_000)


def test_gamblers_ruin_and_its_capital():
    A = AnnualRiskProcess(Discrete({0: 0.75, 0.2: 0.25}), premium=0.1)
    assert A.ruin_probability([0, 0.29, 0.3]) == pytest.approx([1 / 3, 1 / 27, 1 / 81])
    assert A.capital([1, 0.5, 1 / 81, 0.012, 0]).tolist() == [0, 0, 0.3, 0.4, math.inf]


def test_certain_and_impossible_ruin_are_exact():
    assert AnnualRiskProcess(5, premium=5).ruin_probability(0) == 0
    assert AnnualRiskProcess(5, premium=4).ruin_probability([2, 3], 3).tolist() == [1, 0]
    safe = AnnualRiskProcess(Uniform(0, 1), premium=1)
    assert (safe.adjustment_coefficient(), safe.lundberg_bound(0), safe.capital(0)) == (
        math.inf,
        0,
        0,
    )
    doomed = classical(1, Pareto(shape=0.8, scale=1), premium=100)
    assert (doomed.ruin_probability(1e9), doomed.capital(0.5)) == (1, math.inf)
    assert doomed.ruin_probability([-1, 1], horizon=0).tolist() == [1, 0]


@pytest.mark.parametrize(
    "attempt, error, words",
    [
        (lambda: RiskProcess(Compound(Geometric(mean=2), UNIT), loading=1), TypeError, "Annual"),
        (lambda: classical(1, UNIT), TypeError, "loading=.*premium="),
        (lambda: classical(1, UNIT, loading=1, premium=2), TypeError, "not both"),
        (lambda: classical(1, Pareto(shape=1, scale=1), loading=1), ValueError, "infinite mean"),
        (lambda: classical(1, UNIT, loading=0).lundberg_bound(1), ValueError, "ruin is certain"),
        (lambda: classical(1, UNIT, loading=1).ruin_probability(1, -1), ValueError, "horizon"),
        (lambda: classical(1, UNIT, loading=1).reinsured(5, loading=1), TypeError, "Layer"),
        (lambda: classical(1, UNIT, loading=1).paths(1, 1e6, 1000), ValueError, "limit"),
        (lambda: classical(1e6, UNIT, loading=0).ruin_probability(1, 1), AccuracyError, "limit"),
        (
            lambda: classical(1, Normal(mean=1, sd=1), loading=1).ruin_probability(1),
            ValueError,
            "negative",
        ),
        (
            lambda: classical(1, Pareto(shape=3, scale=1), loading=1).approximate_ruin(
                1, "de_vylder"
            ),
            ValueError,
            "third moment",
        ),
        (lambda: AnnualRiskProcess(UNIT, loading=1).ruin_probability(1, 2.5), ValueError, "whole"),
    ],
)
def test_refusals_say_why(attempt, error, words):
    with pytest.raises(error, match=words):
        attempt()
