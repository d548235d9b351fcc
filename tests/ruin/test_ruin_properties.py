"""What holds for every risk process, tried on awkward ones."""

import math

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from aggloss_lib import (
    AnnualRiskProcess,
    Compound,
    Discrete,
    Empirical,
    Gamma,
    Layer,
    Mixture,
    Pareto,
    Poisson,
    RiskProcess,
    Uniform,
)

quick = settings(max_examples=25)
PARETO = Pareto(shape=2, scale=1)

light = st.one_of(
    st.floats(0.2, 20).map(lambda shape: Gamma(shape=shape, rate=shape)),
    st.floats(1, 10).map(lambda d: Layer(retention=d).retained(PARETO)),
    st.integers(2, 9).map(lambda k: Discrete({0: 0.2, 0.5: 0.7, k: 0.1})),
    st.floats(2, 8).map(lambda k: Mixture([(0.9, Uniform(0, 1)), (0.1, k)])),
)
heavy = st.floats(1, 5).map(lambda d: Layer(retention=d, limit=3).retained(PARETO))
listed = st.integers(0, 99).map(lambda seed: Empirical(PARETO.sample(12, seed)))


@st.composite
def processes(draw, claims, least_loading):
    X, loading = draw(claims), draw(st.integers(least_loading, 12)) / 20
    S = Compound(Poisson(2), X)
    kind, total = draw(st.sampled_from([(RiskProcess, S), (AnnualRiskProcess, X)]))
    return kind(total, loading=loading)


@quick
@given(processes(light, 1), st.floats(0, 20))
def test_lundbergs_inequality(R, u):
    assert R.ruin_probability(u) <= R.lundberg_bound(u) + 1e-12


@quick
@given(processes(light | heavy, -4), st.integers(1, 8))
def test_ruin_falls_with_capital_and_rises_with_time(R, t):
    table = np.array([R.ruin_probability([0, 0.7, 2, 9], h) for h in (t, 2 * t, math.inf)])
    slack = 1e-4 * table + 1e-12
    assert (np.diff(table, axis=1) <= slack[:, 1:]).all()
    assert (np.diff(table, axis=0) >= -slack[1:]).all()


@quick
@given(processes(light | heavy, -25), st.floats(0, 4), st.integers(1, 6))
def test_simulated_paths_agree(R, u, t):
    ruined = int(R.paths(u, t, size=10_000, seed=1).ruined.sum())
    assert stats.binomtest(ruined, 10_000, R.ruin_probability(u, t)).pvalue > 1e-5


@settings(quick, max_examples=10)
@given(processes(light | heavy, 2), st.floats(0.01, 0.5))
def test_capital_is_the_least_that_will_do(R, p):
    u = R.capital(p)
    assert R.ruin_probability(u) <= p * (1 + 2e-6)
    assert u == 0 or R.ruin_probability(u * 0.999) > p


@quick
@given(light | heavy | listed, st.sampled_from([1e-4, 0.2, 5]), st.floats(0.5, 40))
def test_a_curve_is_the_tail_of_the_maximum_loss(X, loading, top):
    R, u = RiskProcess(Compound(Poisson(2), X), loading=loading), np.linspace(0, top, 12)
    np.testing.assert_allclose(R.ruin_probability(u), R.maximum_loss().sf(u), 1e-6, 1e-12)


@quick
@given(
    light | st.just(Discrete({0: 0.6, math.sqrt(2): 0.3, 3.5: 0.1})),
    st.sampled_from([-30, 0.25, 0.7, 4.25]),
    st.sampled_from([3, math.inf]),
)
def test_a_fixed_income_is_as_good_as_premium(S, income, t):
    c, u = round(1.5 * S.mean(), 1) + 0.1, [0, 2.0123]
    gross, net = AnnualRiskProcess(S, premium=c), AnnualRiskProcess(S - income, premium=c - income)
    slack = 2e-6 if t == math.inf else 2e-4
    np.testing.assert_allclose(
        net.ruin_probability(u, t), gross.ruin_probability(u, t), slack, 1e-12
    )


def test_a_seed_fixes_the_claims_whatever_the_premium():
    S = Compound(Poisson(3), PARETO)
    lean, rich = (RiskProcess(S, premium=c).paths(c, 2, size=5, seed=4) for c in (3, 4))
    np.testing.assert_allclose(rich.surplus - lean.surplus, 1 + lean.times)
