"""Handing the fits to R. Needs `Rscript`, a C++ compiler and the R package TMB."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.problems import Problems
from mse_core.kernels.stages import Array
from mse_core.loop.assessment.likelihood import BOUND_PRECISION, HIGHEST_FITTED_F, fixed_penalty

REPLICATES_IN_TMB = 16
DEFAULT_TOLERANCE = 1e-10  # nlminb's rel.tol
# Stops, as the tuned fit does, when it expects to gain under 0.005 on an objective near 17,000.
SAME_RULE_TOLERANCE = 3e-7
TOLERANCES = (
    DEFAULT_TOLERANCE,
    5e-10,
    1e-9,
    2e-9,
    3e-9,
    5e-9,
    1e-8,
    2e-8,
    1e-7,
    SAME_RULE_TOLERANCE,
)


class Run(NamedTuple):
    objective: Array  # [replicate and assessment]
    seconds: float  # in nlminb, per fit
    taping: float  # in MakeADFun, per fit


def fit_in_tmb(problems: Problems) -> dict[float, Run]:
    if not shutil.which("Rscript"):
        raise SystemExit("This needs R and TMB. On Debian: apt-get install r-cran-tmb r-base-dev")
    model, layout = problems.model, problems.states[0].workspace.layout
    data = problems.data[:REPLICATES_IN_TMB]
    tables: dict[str, Any] = {
        "ages": np.transpose([model.biology.natural_mortality, model.biology.catch_weight]),
        "bound": [layout.peak_ages[0], np.log(HIGHEST_FITTED_F), BOUND_PRECISION],
        "sigma": model.sampling.sigma,
        "penalties": [fixed_penalty(model, layout, slot) for slot in range(layout.recruits)],
        "years": problems.years,
        "tolerances": TOLERANCES,
        "sampled": np.concatenate([each.sampled for each in data]),
        "log_total": np.concatenate([each.log_total for each in data]),
        "aged": np.concatenate([each.aged.reshape(len(each.aged), -1) for each in data]),
        "starts": np.concatenate(problems.starts[:REPLICATES_IN_TMB]),
    }
    with tempfile.TemporaryDirectory() as name:
        folder = Path(shutil.copytree(Path(__file__).parent / "tmb", name, dirs_exist_ok=True))
        for table, values in tables.items():
            np.savetxt(folder / f"{table}.txt", values)
        done = subprocess.run(["Rscript", "fit.R"], cwd=folder, capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(done.stderr[-2000:])
        rows = np.loadtxt(folder / "fits.txt").reshape(-1, len(TOLERANCES), 3)
    return {
        tolerance: Run(rows[:, index, 0], rows[:, index, 1].mean(), rows[:, index, 2].mean())
        for index, tolerance in enumerate(TOLERANCES)
    }
