"""`mse bluefin`: the steps that make the model's data files, in their order."""

import json
from typing import Any

import typer

from mse_core import Comparison
from mse_core.bluefin.inputs import DATA
from mse_core.studies.bluefin.study import TUNINGS, Bluefin
from mse_ui.cli import output

TUNING_REPLICATES = 96

bluefin_commands = typer.Typer(
    help="Remake the bluefin model: condition, train, tune, and then mse precompute bluefin."
)


def _keep(name: str, data: dict[str, Any]) -> None:
    output.save(DATA / f"{name}.json", (json.dumps(data) + "\n").encode())
    print(f"Written to {DATA / name}.json")


@bluefin_commands.command()
def condition() -> None:
    """Fit the operating models to the real catches and indices."""
    from mse_core.bluefin.conditioning import condition

    _keep("conditioned", condition())


@bluefin_commands.command()
def train() -> None:
    """Train the networks of the ai procedure. It needs scikit-learn."""
    from mse_core.bluefin.training import train

    _keep("network", train())


@bluefin_commands.command()
def tune() -> None:
    """Tune each procedure to both targets, on other futures than those it is scored on."""
    from mse_core.analysis.search.budget import work
    from mse_core.analysis.search.question import Question
    from mse_core.analysis.search.trials import Trials
    from mse_core.analysis.search.tuning import tune

    comparison = Comparison("bluefin", replicates=TUNING_REPLICATES, by=["option"])
    tuned: dict[str, Any] = {name: {} for name in TUNINGS}
    for name, targets in TUNINGS.items():
        for option in (each for each in Bluefin.options if not each.yardstick):
            start = {"start": option.definition.settings()}
            question = Question.parse(
                comparison.changed(custom=start), {"start": "start", "targets": targets}
            )
            definition, unreached = tune(Trials(question, work(question), 1, None, None))
            tuned[name][option.id] = dict(getattr(definition, "changes", ()))
            print(
                name,
                option.id,
                tuned[name][option.id],
                *(f"cannot reach {m}" for m in unreached),
                flush=True,
            )
    _keep("tuned", tuned)
