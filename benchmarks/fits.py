"""The same fits three ways: in TMB, in scalar numba, and on vector lanes."""

import numba
import numpy as np

from benchmarks.problems import DEFINITION, REPLICATES, SCENARIO, STUDY, Problems
from benchmarks.timing import median_seconds, report
from benchmarks.tmb_fit import DEFAULT_TOLERANCE, REPLICATES_IN_TMB, SAME_RULE_TOLERANCE, fit_in_tmb
from mse_core.kernels import lanes
from mse_core.kernels.compiler import OPTIONS
from mse_core.kernels.stages import Array
from mse_core.loop.assessment.assess import WARM
from mse_core.loop.assessment.fit import fit
from mse_core.loop.assessment.workspace import Workspace, make_workspace
from mse_core.loop.model import Data, Model

LANE_AGREEMENT = 1e-6  # in the objective
OPTIMUM_AGREEMENT = 0.01  # for 95% of fits; a few have a flat ridge or a second optimum


@numba.njit(**OPTIONS)  # type: ignore[untyped-decorator]
def refit(
    model: Model, data: Data, workspace: Workspace, starts: Array, years: Array, values: Array
) -> None:
    for index in range(len(years)):
        every_lane = data.sampled[0, 0] >= 0.0
        values[index] = fit(model, data, workspace, starts[index], years[index], every_lane, WARM)[
            1
        ]


def measure_fits(problems: Problems) -> float:
    """Returns the tuned fit's seconds."""
    model, years, starts = problems.model, problems.years, problems.starts
    workspace = make_workspace(model, years[-1] + 2, lambda *shape: np.zeros(shape))
    scalar_values = np.zeros(starts.shape[:2])
    packed_values = lanes.pack(scalar_values)

    def scalar() -> None:
        for data, start, values in zip(problems.data, starts.copy(), scalar_values, strict=True):
            refit(model, data, workspace, start, years, values)

    def tuned() -> None:
        shared = problems.states[0].workspace
        for state, start, values in zip(
            problems.states, lanes.pack(starts), packed_values, strict=True
        ):
            refit(model, state.data, shared, start, years, values)

    def loop() -> None:
        STUDY.simulate(SCENARIO, [DEFINITION], 1, range(REPLICATES))

    times = median_seconds({"scalar": scalar, "tuned": tuned, "loop": loop})
    scalar_fit, tuned_fit = (
        times["scalar"] / scalar_values.size,
        times["tuned"] / scalar_values.size,
    )
    loop_fit = times["loop"] / (REPLICATES * (len(years) + 1))
    tuned_values = np.concatenate([lanes.unpack(values) for values in packed_values])
    gap = np.abs(tuned_values - scalar_values).max()
    report("Scalar fit", f"{scalar_fit * 1e6:.0f} µs")
    report("Tuned fit", f"{tuned_fit * 1e6:.0f} µs, {scalar_fit / tuned_fit:.1f} times faster")
    report("Largest gap between their objectives", f"{gap:.1e}")
    report("Whole loop, per fit", f"{loop_fit * 1e6:.0f} µs, {loop_fit / scalar_fit:.2f} of scalar")
    if not gap < LANE_AGREEMENT:
        raise SystemExit("The scalar and tuned fits disagree.")
    compare_with_tmb(problems, tuned_values[:REPLICATES_IN_TMB].ravel(), tuned_fit)
    return tuned_fit


def compare_with_tmb(problems: Problems, ours: Array, tuned_fit: float) -> None:
    """The matched tolerance is the loosest that ends, in the median, as near the optimum."""
    runs = fit_in_tmb(problems)
    optimum = runs[DEFAULT_TOLERANCE].objective
    our_gap = np.median(ours - optimum)
    matched = max(
        (each for each, run in runs.items() if np.median(run.objective - optimum) <= our_gap),
        default=DEFAULT_TOLERANCE,
    )
    chosen = {
        "at its default tolerance": DEFAULT_TOLERANCE,
        "at the matched tolerance": matched,
        "stopping on the same expected gain": SAME_RULE_TOLERANCE,
    }
    for name, tolerance in chosen.items():
        run = runs[tolerance]
        report(
            f"TMB {name} ({tolerance:.1e})",
            f"{run.seconds * 1e3:.1f} ms, {run.seconds / tuned_fit:.0f} times the tuned fit",
        )
    report("TMB's taping, not counted above", f"{runs[matched].taping * 1e3:.1f} ms")
    for name, values in {
        "Tuned": ours,
        "Matched TMB": runs[matched].objective,
        "Same-gain TMB": runs[SAME_RULE_TOLERANCE].objective,
    }.items():
        middle, high, top = np.quantile(np.abs(values - optimum), [0.5, 0.95, 1])
        report(
            f"{name} objective from TMB's best: median, 95%, all",
            f"{middle:.4f}, {high:.4f}, {top:.4f}",
        )
    if not np.quantile(np.abs(ours - optimum), 0.95) < OPTIMUM_AGREEMENT:
        raise SystemExit("The tuned fit and TMB do not reach the same optimum.")
