"""`mse search`."""

import json
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from mse_core import InputError, checks, comparison_toml, run
from mse_core.runs.runner import worker_count
from mse_core.studies.comparison_file import comparison_of
from mse_ui.cli import output, printing
from mse_ui.cli.flags import (
    Assume,
    By,
    Levels,
    Options,
    Replicates,
    Scheduler,
    Seed,
    Source,
    Workers,
    flag,
    settings_of,
)
from mse_ui.cli.progress import progress_bar
from mse_ui.text.sentences import caveats, scope, versions

if TYPE_CHECKING:
    from mse_core.analysis.search.verdict import Verdict


def search(
    source: Source,
    aim: Annotated[str | None, flag(metavar="METRIC", help="Do best on this.")] = None,
    limits: Annotated[
        list[str] | None,
        flag("--limit", metavar="'METRIC<=N'", help="Or >=; repeatable. Shares are fractions."),
    ] = None,
    targets: Annotated[
        list[str] | None, flag("--target", metavar="METRIC=N", help="Tune a parameter to this.")
    ] = None,
    family: Annotated[str | None, flag(metavar="ID", help="See mse studies.")] = None,
    start: Annotated[str | None, flag(metavar="ID", help="The option to start from.")] = None,
    levels: Levels = None,
    assume: Assume = None,
    options: Options = None,
    by: By = None,
    replicates: Replicates = None,
    seed: Seed = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    form: Annotated[
        str, flag("--format", metavar="table|json", help="A table by default.")
    ] = "table",
    path: Annotated[
        Path | None, flag("--output", metavar="FILE.toml", help="Save the winners as a comparison.")
    ] = None,
) -> None:
    """Find the best option within limits, or tune one to a target."""
    from mse_core.analysis.search.question import Question
    from mse_core.analysis.search.verdict import Verdict
    from mse_core.analysis.search.winners import find_winners

    settings = settings_of(
        source, levels, assume, options=options, by=by, replicates=replicates, seed=seed
    )
    saved = checks.table("search", checks.table("display", settings.get("display")).get("search"))
    asked: dict[str, Any] = {"aim": aim, "family": family, "start": start}
    if limits or targets:
        asked["limits"] = [_parts("--limit", each, "<=|>=") for each in limits or []]
        asked["targets"] = [_parts("--target", each, "=")[::2] for each in targets or []]
    given = {**saved, **{key: value for key, value in asked.items() if value is not None}}
    question = Question.parse(comparison_of(settings), given)
    checks.choice("format", form, ("table", "json"))
    if path:
        output.check_writable(path, Path(source))
    with progress_bar() as show:
        winners = find_winners(question, worker_count(workers), scheduler, show)
    verdict = Verdict(winners, run(winners.comparison))
    sys.stdout.write(_as_table(verdict) if form == "table" else _as_json(verdict))
    if path:
        output.save(path, comparison_toml(winners.comparison).encode())


def _parts(field: str, text: str, signs: str) -> list[Any]:
    if found := re.fullmatch(rf"\s*(\w+)\s*({signs})([^<=>]+)", text):
        return list(found.groups())
    raise InputError(field, text, f"a form such as 'overfishing_chance{signs.split('|')[0]}0.3'")


def _as_table(verdict: "Verdict") -> str:
    from mse_ui.text.search import question_text, verdict_sentences
    from mse_ui.views.tools.search import listing

    _, headings, rows = listing(verdict, "t")
    return printing.as_text(
        f"The question: {question_text(verdict.question, 't')}.",
        scope(verdict.results),
        "",
        " ".join(verdict_sentences(verdict, "t")),
        printing.table(
            [f"{each.text}\n{each.remark}" for each in headings],
            ([getattr(option, "name", ""), *(e.text for e in entries)] for option, entries in rows),
            numbers_from=1,
        ),
        *(f"{option.name}: {option.definition.describe()}." for option in verdict.found),
        "",
        f"{verdict.winners.tried} candidates were tried, on other futures than those scored here.",
        *caveats(verdict.question.comparison),
        versions(verdict.question.comparison.study),
    )


def _as_json(verdict: "Verdict") -> str:
    document = output.json_document(verdict.results) | {
        "search": verdict.question.settings(),
        "pick": verdict.pick.id,
        "found": [option.id for option in verdict.found],
        "meet_limits": [option.id for option in verdict.options if not verdict.broken(option)],
        "unreached": verdict.winners.unreached,
    }
    return json.dumps(document, indent=1, ensure_ascii=False) + "\n"
