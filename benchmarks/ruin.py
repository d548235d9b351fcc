"""Time ruin probabilities, beside R's actuar if it is there: python -m benchmarks.ruin"""

import math
import shutil
import subprocess
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from aggloss_lib import AnnualRiskProcess, Compound, Layer, RiskProcess
from aggloss_lib.distributions import (
    Discrete,
    Empirical,
    Exponential,
    Gamma,
    Lognormal,
    Loss,
    Mixture,
    Pareto,
    Poisson,
)


def exponential(loading: float = 0.1) -> RiskProcess:
    return RiskProcess(Compound(Poisson(1), Exponential(mean=1)), loading=loading)


def classical(claim: Callable[[], Loss | float], loading: float) -> Callable[[], RiskProcess]:
    return lambda: RiskProcess(Compound(Poisson(1), claim()), loading=loading)


def yearly(total: Callable[[], Loss], loading: float) -> Callable[[], AnnualRiskProcess]:
    return lambda: AnnualRiskProcess(total(), loading=loading)


def erlang() -> RiskProcess:
    X = Mixture([(0.25, Gamma(shape=1, rate=0.5)), (0.75, Gamma(shape=3, rate=2))])
    return RiskProcess(Compound(Poisson(2), X), loading=0.25)


def pareto() -> RiskProcess:
    return RiskProcess(Compound(Poisson(1), Pareto(shape=2, scale=1)), loading=0.1)


def capped() -> RiskProcess:
    return pareto().reinsured(Layer(retention=10), loading=0.25)


def annual() -> AnnualRiskProcess:
    return AnnualRiskProcess(Compound(Poisson(10), Exponential(mean=2)), loading=0.25)


def stop_loss() -> AnnualRiskProcess:
    return annual().reinsured(Layer(retention=35), loading=0.6)


SIMULATED = np.random.default_rng(1).lognormal(size=500)
fixed = classical(lambda: 1, 0.2)
skew = classical(lambda: Gamma(shape=0.01, rate=0.01), 0.1)
thin = classical(lambda: Gamma(shape=2, rate=1), 1e-4)
listed = classical(lambda: Empirical(SIMULATED), 0.2)
four_values = yearly(lambda: Discrete({0: 0.4, 2: 0.3, 4: 0.2, 7: 0.1}), 3 / 7)
exponential_year = yearly(lambda: Exponential(mean=10), 0.2)
lognormal_year = yearly(lambda: Compound(Poisson(10), Lognormal(mu=0, sigma=1)), 0.2)

# Each is the process, the capital, the horizon and the right answer, where one is known.
MODELS: dict[str, tuple[Callable, float, float, float | None]] = {
    "exponential": (exponential, 20, math.inf, math.exp(-20 / 11) / 1.1),
    "Erlang": (erlang, 15, math.inf, 0.08182861257),
    "Pareto": (pareto, 100, math.inf, 0.1648591409),
    "Pareto, capped at 10": (capped, 25, math.inf, 0.2798783038),
    "all of size 1": (fixed, 7.5, math.inf, 0.06238369662),
    "gamma, shape 0.01": (skew, 300, math.inf, 0.5211430836),
    "gamma, θ = 0.0001": (thin, 50_000, math.inf, 0.03568139234),
    "a list of 500, simulated": (listed, 40, math.inf, None),
    "year ends, four values": (four_values, 13, math.inf, None),
    "year ends, exponential": (exponential_year, 50, math.inf, 0.1429972825),
    "year ends, compound": (annual, 20, math.inf, 0.06516656806),
    "year ends, net of a stop loss": (stop_loss, 12, math.inf, None),
    "year ends, compound lognormal": (lognormal_year, 30, math.inf, None),
    "exponential, θ = 0.05": (partial(exponential, 0.05), 100, 1000, 0.00185544875),
    "exponential, θ = -0.1": (partial(exponential, -0.1), 100, 1000, 0.5720669746),
    "Erlang, soon": (erlang, 15, 0.05, 1.56872115e-05),
    "Erlang, late": (erlang, 15, 200, 0.08182434227),
    "Pareto, by a horizon": (pareto, 10, 20, 0.1651956675),
    "year ends, compound, by a horizon": (annual, 20, 10, 0.05968814766),
}


def solve(model: Callable, u: object, horizon: float) -> float:
    return model().ruin_probability(u, horizon)


def seconds(*jobs: Callable[[], object]) -> list[float]:
    """The least time for each. They take turns, so that a slow spell of the machine hits all."""

    def once(work: Callable[[], object]) -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    return np.min([[once(work) for work in jobs] for _ in range(20)], axis=0).tolist()


def megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def actuar() -> dict[str, tuple[float, float]]:
    if not shutil.which("Rscript"):
        return {}
    script = Path(__file__).with_suffix(".R")
    lines = subprocess.run(["Rscript", script], capture_output=True, text=True).stdout.splitlines()
    return {name: (float(value), float(took)) for name, value, took in map(str.split, lines)}


def main() -> None:
    def cell(value: float, took: float, right: float | None) -> str:
        return f"{1e3 * took:.2f} ms" + (f", {abs(value / right - 1):.0e}" if right else "")

    rival = actuar()
    print("| Claims | u | Horizon | aggloss | 200 capitals | Memory | actuar |")
    print("|---|--:|--:|---|--:|--:|---|")
    for name, (model, u, horizon, right) in MODELS.items():
        one = partial(solve, model, u, horizon)
        took, curve = seconds(one, partial(solve, model, np.linspace(0, u, 200), horizon))
        cells = [name, u, "∞" if horizon == math.inf else horizon, cell(one(), took, right)]
        cells += [f"{curve / took:.1f}×", f"{megabytes(one):.1f} MB"]
        cells += [cell(*rival[name], right) if name in rival else ""]
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
