"""Writing the precomputed results, and checking that the model still gives them."""

import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from mse_core.errors import ProductError
from mse_core.runs.archives import Fields, records_of, write_archive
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
from mse_core.writing import write_whole

Keys = tuple[str, ...]  # of the cells in an archive, in its order

CHECKED_REPLICATES = 16
CHECKED_STRIDE = 13
# Another CPU rounds differently, which now and then tips a fit's last step or one aged fish.
LEAST_AGREEMENT = 0.95
SCORE_TOLERANCE = 1e-4
EXAMPLE_TOLERANCE = 0.02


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
            if not set(keys) <= {key for held in files.values() for key in held}:
                fresh = [results.records(scenario, option) for option in options]
                files |= _update(
                    study, folder, scenario, present, dict(zip(keys, fresh, strict=True))
                )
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
    study: Study,
    folder: Path,
    scenario: Scenario,
    present: dict[Keys, list[str]],
    fresh: dict[str, Records],
) -> dict[str, Keys]:
    """Return a scenario's archives and their keys, keeping those that the model still gives.

    Git keeps every copy of a file, so a new metric or option only adds a small archive.
    """
    stem, files = "-".join(study.labelled_levels(scenario).values()), dict[str, Keys]()
    names = study.record_type.names or ()
    wanted = [name for name in names if not np.isnan(next(iter(fresh.values()))[name]).all()]

    def write(keys: Keys, fields: Sequence[str]) -> None:
        name = f"{stem}.{len(files) + 1}.npz" if files else f"{stem}.npz"
        write_archive(folder / name, study, [fresh[key] for key in keys], fields)
        files[name] = keys

    lacking = {}
    for keys, archives in present.items():
        with suppress(ProductError):
            if any(key in fresh for key in keys):
                held = fields_in(folder, archives)
                absent = [name for name in wanted if name not in held]
                if _still_given(study, held, keys, fresh) and (not absent or {*keys} <= {*fresh}):
                    files |= dict.fromkeys(archives, keys)
                    lacking[keys] = absent
    for keys, absent in lacking.items():
        if absent:
            write(keys, absent)
    if others := tuple(key for key in fresh if not any(key in keys for keys in lacking)):
        write(others, names)
    return files


def _still_given(study: Study, held: Fields, keys: Keys, fresh: dict[str, Records]) -> bool:
    rows = [row for row, key in enumerate(keys) if key in fresh]
    simulated = np.stack([fresh[keys[row]] for row in rows])
    if next(iter(held.values())).shape[1] != simulated.shape[1]:
        return False
    records = records_of(study, held, partial=True)
    assert records is not None
    names = [name for name in study.record_type.names or () if name in held]
    return agreement(study, simulated, records[rows], names) >= LEAST_AGREEMENT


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


def agreement(study: Study, fresh: Records, shipped: Records, names: Sequence[str] = ()) -> float:
    """The share of replicates with the same scores, and trajectories within one bin."""
    same = np.ones(fresh.shape, bool)
    for name in names or study.record_type.names or ():
        if name in study.coded_fields:
            close = (np.abs(fresh[name] - shipped[name]) <= 1) | (shipped[name] == NOT_SHIPPED)
        else:
            close = np.isclose(fresh[name], shipped[name], SCORE_TOLERANCE, 1e-6, equal_nan=True)
        same &= close.reshape(*same.shape, -1).all(axis=-1)
    return float(same.mean())
