"""Writing the precomputed results, and checking that the model still gives them."""

import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np

from mse_core.errors import ProductError
from mse_core.files import write_whole
from mse_core.runs.archives import records_of, write_archive
from mse_core.runs.shipped import (
    EXAMPLE,
    FORMAT,
    MANIFEST,
    fields_in,
    forget_shipped,
    read_manifest,
    shipped_comparisons,
    shipped_example,
    shipped_records,
    study_folder,
)
from mse_core.runs.tasks import cell_key
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Records, Scenario, Study
from mse_core.studies.records import NOT_SHIPPED
from mse_core.studies.results import Results

CHECKED_REPLICATES, CHECKED_STRIDE = 16, 13
# Another CPU rounds differently, which now and then tips a fit's last step or one aged fish.
LEAST_AGREEMENT = 0.95
SCORE_TOLERANCE, EXAMPLE_TOLERANCE = 1e-4, 0.02


def precompute(
    study: Study, run: Callable[[Comparison], Results], folder: Path | None = None
) -> Path:
    """Simulate every shipped scenario with `run`, and write whatever differs from the files.

    `run` must simulate afresh. Nothing is replaced until every result is in hand.
    """
    folder = folder or study_folder(study)
    folder.mkdir(parents=True, exist_ok=True)
    try:
        present = read_manifest(folder, study)
    except ProductError:
        present = {}
    files: dict[str, tuple[str, ...]] = {}
    for results in [run(comparison) for comparison in shipped_comparisons(study)]:
        options, seed = results.comparison.options, results.comparison.seed
        for scenario in results.comparison.scenarios:
            keys = tuple(cell_key(study, scenario, option.definition, seed) for option in options)
            if keys not in files.values():
                fresh = [results.records(scenario, option) for option in options]
                names = _update(study, folder, scenario, present.get(keys, []), fresh)
                files |= dict.fromkeys(names, keys)
    manifest = {"format": FORMAT, "study": study.id, "version": study.version, "files": files}
    write_whole(folder / MANIFEST, f"{json.dumps(manifest, indent=1)}\n".encode())
    if example := study.example():
        write_whole(folder / EXAMPLE, f"{json.dumps(example)}\n".encode())
    for path in folder.glob("*.npz"):
        if path.name not in files:
            path.unlink()
    forget_shipped()
    return folder


def _update(
    study: Study, folder: Path, scenario: Scenario, names: list[str], fresh: list[Records]
) -> list[str]:
    """Return a scenario's archives, keeping those in `names` if the model still gives them.

    Git keeps every copy of a file, so a new metric adds a small archive and rewrites none.
    """
    stem, wanted = "-".join(study.labelled_levels(scenario).values()), study.record_type.names or ()
    with suppress(ProductError):
        kept = fields_in(folder, names)
        lacking = [
            name for name in wanted if name not in kept and not np.isnan(fresh[0][name]).all()
        ]
        if kept and next(iter(kept.values())).shape[1] == len(fresh[0]):
            if lacking:
                names = [*names, f"{stem}.{len(names) + 1}.npz"]
                write_archive(folder / names[-1], study, fresh, lacking)
            records = records_of(study, fields_in(folder, names))
            if (
                records is not None
                and agreement(study, np.stack(fresh), records) >= LEAST_AGREEMENT
            ):
                return names
    write_archive(folder / f"{stem}.npz", study, fresh, wanted)
    return [f"{stem}.npz"]


def check_precomputed(study: Study) -> list[str]:
    """Simulate some replicates of the shipped scenarios again, and list what disagrees."""
    problems = [
        f"the example's {name} has changed"
        for name, values in study.example().items()
        if not np.allclose(values, shipped_example(study).get(name, np.nan), EXAMPLE_TOLERANCE)
    ]
    for comparison in shipped_comparisons(study):
        definitions = [option.definition for option in comparison.options]
        scenarios = comparison.scenarios
        # A stride that is prime to the factors' sizes visits every level of each.
        stride = CHECKED_STRIDE if len(scenarios) > 2 * CHECKED_STRIDE else 1
        for index, scenario in enumerate(scenarios):
            name = ", ".join(scenario.values())
            keys = [cell_key(study, scenario, each, comparison.seed) for each in definitions]
            shipped = [shipped_records(study, key) for key in keys]
            whole = [each for each in shipped if each is not None and len(each) == study.replicates]
            if len(whole) < len(keys):
                problems.append(f"{name}: not precomputed for this model version and data")
                continue
            if index % stride:
                continue
            start = index * study.block_size % (study.replicates - CHECKED_REPLICATES + 1)
            sample = range(start, start + CHECKED_REPLICATES)
            fresh = study.simulate(scenario, definitions, comparison.seed, sample)
            same = agreement(study, np.stack(fresh), np.stack(whole)[:, start : sample.stop])
            if same < LEAST_AGREEMENT:
                problems.append(f"{name}: {1 - same:.0%} of the sampled replicates have changed")
    return problems


def agreement(study: Study, fresh: Records, shipped: Records) -> float:
    """The share of replicates with the same scores, and trajectories within one bin."""
    same = np.ones(fresh.shape, bool)
    for name in study.record_type.names or ():
        if name in study.coded_fields:
            close = (np.abs(fresh[name] - shipped[name]) <= 1) | (shipped[name] == NOT_SHIPPED)
        else:
            close = np.isclose(fresh[name], shipped[name], SCORE_TOLERANCE, 1e-6, equal_nan=True)
        same &= close.reshape(*same.shape, -1).all(axis=-1)
    return float(same.mean())
