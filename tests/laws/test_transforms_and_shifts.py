"""The mgf, cumulants, the equilibrium law, the mean excess and arithmetic with plain numbers."""

import math

import mpmath
import numpy as np
import pytest
import scipy.stats
from engine.routes import close, refusal
from hypothesis import given, settings
from hypothesis import strategies as st
from laws.examples import NAMES

from aggloss_lib import (
    AccuracyError,
    Compound,
    Discrete,
    Empirical,
    Exponential,
    Gamma,
    Geometric,
    InverseGaussian,
    Layer,
    Lognormal,
    Moments,
    Normal,
    Pareto,
    Poisson,
    Uniform,
    Weibull,
    from_scipy,
)

exp, sqrt, log = mpmath.exp, mpmath.sqrt, mpmath.log
MGFS = {  # each law's mgf on paper, and where it stops being finite
    "Gamma(shape=2.5, scale=2)": (lambda t: (1 - 2 * t) ** -2.5, 0.5),
    "Normal(mean=3, sd=2)": (lambda t: exp(3 * t + 2 * t * t), math.inf),
    "InverseGaussian(mean=2, sd=1)": (lambda t: exp(4 * (1 - sqrt(1 - t))), 1),
    "Uniform(1, 4)": (lambda t: exp(t) * mpmath.hyp1f1(1, 2, 3 * t), math.inf),
    "Weibull(shape=1, scale=2)": (lambda t: 1 / (1 - 2 * t), 0.5),
    "Binomial(7, 0.3)": (lambda t: (0.7 + (1 - mpmath.mpf(0.7)) * exp(t)) ** 7, math.inf),
    "NegativeBinomial(r=1.5, beta=1)": (lambda t: (2 - exp(t)) ** -1.5, math.log(2)),
    "ZeroModified(Geometric(mean=1), 0.25)": (lambda t: 1.5 / (2 - exp(t)) - 0.5, math.log(2)),
    "TruncatedNegativeBinomial(r=-0.5, beta=1)": (
        lambda t: (sqrt(2 - exp(t)) - sqrt(2)) / (1 - sqrt(2)),
        math.log(2),
    ),
    "Discrete({0: 0.5, 1: 0.25, 3: 0.25})": (lambda t: (2 + exp(t) + exp(3 * t)) / 4, math.inf),
    "Mixture([(0.5, 2), (0.5, Exponential(mean=1))])": (
        lambda t: (exp(2 * t) + 1 / (1 - t)) / 2,
        1,
    ),
    "Exponential(mean=2) / 4 - 3": (lambda t: exp(-3 * t) / (1 - t / 2), 2),
    "Layer(retention=3).ceded(Exponential(mean=2))": (
        lambda t: 1 + exp(-1.5) * 2 * t / (1 - 2 * t),
        0.5,
    ),
    "Layer(limit=3).ceded(Exponential(mean=1))": (
        lambda t: 1 + 3 * t * mpmath.hyp1f1(1, 2, 3 * (t - 1)),
        math.inf,
    ),
    "Gamma(shape=2, scale=1).equilibrium()": (lambda t: (1 / (1 - t) + (1 - t) ** -2) / 2, 1),
    "Compound(Poisson(2), Exponential(mean=1))": (lambda t: exp(2 * t / (1 - t)), 1),
    "Compound(Geometric(mean=1), Exponential(mean=1))": (lambda t: (1 - t) / (1 - 2 * t), 0.5),
    "from_scipy(scipy.stats.gamma(2.5, scale=2))": (lambda t: (1 - 2 * t) ** -2.5, 0.5),
}


@pytest.mark.parametrize("text", MGFS)
def test_the_mgf_and_its_derivatives(text):
    X, (mgf, limit) = eval(text, dict(NAMES)), MGFS[text]
    top = 0.995 * limit if limit < math.inf else 400
    with mpmath.workdps(40):
        for t in (-60, -2, -1e-7, 1e-7, 0.1, top):
            assert X.cgf(t) == close(float(log(mgf(mpmath.mpf(t)))), abs=0), t
        series = mpmath.taylor(lambda t: log(mgf(t)), 0, 6)
        assert X.tilted_mean(0.2) == close(float(mpmath.diff(lambda t: log(mgf(t)), 0.2)))
    assert X.mgf(0.1 + 9j) == close(complex(mgf(mpmath.mpc(0.1, 9))), abs=1e-9)
    for k in range(1, 7):
        assert X.cumulant(k) == close(float(series[k]) * math.factorial(k), abs=1e-9), k
    assert X.mgf_limit() == close(limit)
    assert X.mgf([0, 1.001 * limit]).tolist() == [1, math.inf]


def test_where_the_mgf_ends():
    assert Lognormal(mu=0, sigma=1).mgf([1e-9, 0]).tolist() == [math.inf, 1]
    assert Exponential(mean=49).mgf(1 / 49) == math.inf
    assert InverseGaussian(mean=1, sd=1).mgf(0.5) == close(math.e)
    assert Uniform(0, 1000).mgf(1) == math.inf
    assert from_scipy(scipy.stats.t(5)).mgf([-0.01, 0.01]).tolist() == [math.inf] * 2
    assert Pareto(shape=3.5, scale=1).cumulant(4) == math.inf
    assert Weibull(shape=2, scale=1).cgf(100) == close(2500 + math.log(100 * math.sqrt(math.pi)))
    with refusal("moments"):
        Moments(mean=1, var=1).mgf(0.1)


def test_the_mgf_of_a_stop_loss_on_a_total():
    # With a geometric count the total is 0 or an exponential of mean 2, each with chance 1/2.
    S = Compound(Geometric(mean=1), Exponential(mean=1))
    for t in (0.01, 0.49):
        assert Layer(6).ceded(S).mgf(t) == close(1 + math.exp(-3) * t / (1 - 2 * t))
    for t in (1e-9, 0.3, 10, 20):
        kept = math.log1p(t * math.expm1(6 * t - 3) / (2 * t - 1))
        assert Layer(6).retained(S).cgf(t) == close(kept, abs=0)


@pytest.mark.parametrize("mean", [1e-3, 1, 1e4])
def test_a_total_all_but_never_passes_its_practical_high(mean):
    top = Compound(Geometric(mean=mean), Exponential(mean=1)).practical_high
    assert 1e-25 < mean / (1 + mean) * math.exp(-top / (1 + mean)) < 1e-15


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.floats(0.01, 1e4), min_size=1, max_size=8), st.floats(0, 1.1))
def test_the_equilibrium_of_listed_claims(claims, place):
    x, d = np.array(claims), place * max(claims)
    Y = Empirical(claims).equilibrium()
    assert Y.sf(d) == close(np.maximum(x - d, 0).sum() / x.sum())
    assert Y.stop_loss(d) == close((np.maximum(x - d, 0) ** 2).sum() / (2 * x.sum()), abs=1e-9)
    assert Y.cdf(Y.quantile(0.9)) == close(0.9)


def test_equilibrium_claims_give_known_ruin_probabilities():
    # Claims of 1 arriving at 0.8 of the premium: Erlang's sum for the queue's waiting time.
    S = Compound(Geometric(p=0.2), Discrete({1: 1}).equilibrium())
    for u in (0.5, 1, 3.7):
        terms = (
            (0.8 * (k - u)) ** k / math.factorial(k) * math.exp(0.8 * (u - k))
            for k in range(int(u) + 1)
        )
        assert S.cdf(u) == close(0.2 * sum(terms))
    # Gamma claims of shape 2: the tail is a mixture of two exponentials.
    S = Compound(Geometric(p=0.5), Gamma(shape=2, scale=1).equilibrium())
    slow, fast = sorted(np.roots([1, -1.75, 0.5]))
    weight = (0.5 * fast - 0.125) / (fast - slow)
    assert S.sf(9) == close(weight * math.exp(-9 * slow) + (0.5 - weight) * math.exp(-9 * fast))


def test_equilibria_with_names_and_those_that_do_not_exist():
    assert Exponential(mean=2).equilibrium() == Exponential(mean=2)
    assert Pareto(shape=3, scale=5).equilibrium() == Pareto(shape=2, scale=5)
    for X, why in [
        (Pareto(shape=1, scale=5), "mean of inf"),
        (Normal(mean=5, sd=1), "can be negative"),
        (Discrete({0: 1}), "mean of 0"),
    ]:
        with refusal(why):
            X.equilibrium()


def test_the_mean_excess():
    assert Pareto(shape=3, scale=200).mean_excess([0, 100]) == close([100, 150])
    assert Discrete({1: 0.5, 2: 0.25, 6: 0.25}).mean_excess(1) == 3
    for d in (10, math.inf):
        with refusal("is 0"):
            Uniform(0, 10).mean_excess(d)
    S = Compound(Geometric(mean=1), Exponential(mean=1))  # above 0, an exponential of mean 2
    assert S.mean_excess([1, 29]) == close([2, 2])
    assert Layer(29).ceded(S).given_positive().mean() == close(2)
    with pytest.raises(AccuracyError):
        Compound(Poisson(2), Exponential(mean=1)).mean_excess(500)


def test_arithmetic_with_plain_numbers():
    X = Exponential(mean=2)
    assert (X + 5).sf(7) == (5 + X).sf(7) == close(math.exp(-1))
    assert Exponential(mean=0.5) == X / 4
    assert repr(2 * (X + 5)) == "2 * (Exponential(mean=2) + 5)"
    assert (X - 1).support() == (-1, math.inf)
    assert Discrete({0.1: 1}) + 0.2 == Discrete({0.3: 1})
    assert (Poisson(2) + 1).is_count and not (Poisson(2) - 1).is_count
    assert Compound(Poisson(2) + 1, 10).pmf(20) == close(2 * math.exp(-2))
    assert (Moments(mean=1, var=2) + 3) == Moments(mean=4, var=2)
    with refusal("Sum"):
        X + X
    with refusal("divisor"):
        X / 0
