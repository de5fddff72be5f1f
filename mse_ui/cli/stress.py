"""`mse stress`."""

import json
import math
import sys
from pathlib import Path
from typing import Annotated

from mse_core import InputError, Results, checks, comparison_toml
from mse_core.analysis import stress as analysis
from mse_core.studies.comparison_file import comparison_of
from mse_core.studies.control_rules.stresses import NO_STRESS
from mse_ui.cli import output
from mse_ui.cli.flags import (
    Assume,
    Baseline,
    By,
    Format,
    Levels,
    NoCache,
    Options,
    OutputFile,
    Replicates,
    Scheduler,
    Seed,
    Source,
    Workers,
    flag,
    settings_of,
)
from mse_ui.cli.printing import as_text, table
from mse_ui.cli.progress import run_with_progress
from mse_ui.formats.csv_rows import csv_text
from mse_ui.text import stress as words
from mse_ui.text.numbers import PERCENT
from mse_ui.text.sentences import caveats, named, scope, versions
from mse_ui.views.display import read_display


def stress(
    source: Source,
    levels: Levels = None,
    assume: Assume = None,
    options: Options = None,
    by: By = None,
    baseline: Baseline = None,
    focus: Annotated[str | None, flag(metavar="ID", help="It has breaking points too.")] = None,
    risk: Annotated[
        str, flag(metavar="METRIC", help="overfishing_chance or p_overfished alone.")
    ] = analysis.BOTH,
    limit: Annotated[
        str, flag(metavar="N", help="A rule breaks above this; 0.5 by default.")
    ] = "0.5",
    rise: Annotated[
        str, flag(metavar="N", help="Or if p_overfished rises by more; 0.2 by default.")
    ] = "0.2",
    replicates: Replicates = None,
    seed: Seed = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
    form: Format = None,
    path: OutputFile = None,
) -> None:
    """Try each rule under each stress, and find where the focus and the baseline break."""
    settings = settings_of(
        source,
        levels,
        assume,
        options=options,
        by=by,
        baseline=baseline,
        replicates=replicates,
        seed=seed,
    )
    comparison = comparison_of({"replicates": analysis.USUAL_FUTURES} | settings)
    every_rule, form = analysis.table_comparison(comparison), output.choose_format(form, path)
    for name, chosen in comparison.factors.items():
        if chosen[1:] and name != "stress":
            raise InputError(
                name, list(chosen), "one level, since a stress test is of one scenario"
            )
    limits = analysis.Limits(
        checks.choice("risk", risk, (analysis.BOTH, *analysis.RISKS)),
        checks.number("limit", limit, 0.01, 0.99),
        checks.number("rise", rise, 0.01, 0.99),
    )
    if focus is not None:
        checks.choice("focus", focus, [option.id for option in comparison.options])
    if path:
        output.check_writable(path, Path(source))
    saved = str(checks.table("display", settings.get("display")).get("focus", ""))
    focused = read_display(comparison.study, {"focus": focus or saved}).focused(comparison)
    pair = list(dict.fromkeys((focused, comparison.baseline)))
    results, curves = (
        run_with_progress(each, workers, scheduler, use_cache=not no_cache)
        for each in (every_rule, analysis.curve_comparison(comparison, pair))
    )
    if form == "table":
        text = _as_table(results, curves, limits)
    elif form == "csv":
        text = csv_text(analysis.stress_rows(results, curves, limits))
        print(versions(comparison.study), *caveats(every_rule), sep="\n", file=sys.stderr)
    else:
        rows = [
            {k: None if isinstance(v, float) and math.isnan(v) else v for k, v in row.items()}
            for row in analysis.stress_rows(results, curves, limits)
        ]
        document = output.json_document(results) | {
            "risk": risk,
            "limit": limits.chance,
            "rise": limits.rise,
            "stress": rows,
        }
        text = json.dumps(document, indent=1, ensure_ascii=False) + "\n"
    output.deliver(text, form, path, comparison_toml(comparison))


def _as_table(results: Results, curves: Results, limits: analysis.Limits) -> str:
    comparison, pair = results.comparison, curves.comparison.options
    found = analysis.effects(results, float(comparison.factors["severity"][0]))
    effects = [
        [
            option.name,
            words.stress_name(name),
            *(words.percent(each.risks[risk]) for risk in analysis.RISKS),
            "" if name == NO_STRESS else words.catch_change_text(each),
            *(PERCENT.text(share, 0) for share in (each.capped, each.collapsed)),
        ]
        for option, by_stress in found.items()
        for name, each in by_stress.items()
    ]
    breaks = {option: analysis.ranked_breaks(curves, option, limits) for option in pair}
    points = [
        [option.name, *words.break_text(name, each), words.RISK_NAMES.get(each.risk, "")]
        for option in pair
        for name, each in breaks[option].items()
    ]
    headings = ["Rule", "Stress", *words.RISK_NAMES.values(), "Long-term catch"]
    return as_text(
        scope(results),
        *(words.breaks_sentence(breaks[option], named([option])) for option in pair),
        words.limits_sentence(limits, found[pair[0]][NO_STRESS]),
        table(["Rule", "Breaking point", "95% interval", "First to pass"], points),
        table([*headings, "Years capped", "Collapses"], effects, numbers_from=2),
        words.COUNTS_NOTE,
        *caveats(comparison),
        versions(comparison.study),
    )
