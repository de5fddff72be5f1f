"""`mse stress`."""

import json
import math
import sys
from pathlib import Path
from typing import Annotated, Any

from mse_core import InputError, Results, checks
from mse_core.analysis import stress as analysis
from mse_core.studies.comparison_file import comparison_of
from mse_core.studies.control_rules.stresses import NO_STRESS
from mse_core.studies.declarations import Metric
from mse_ui.cli import output
from mse_ui.cli.flags import (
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
from mse_ui.text.sentences import caveats, in_sentence, scope, versions
from mse_ui.text.stress import (
    breaking_text,
    change_texts,
    percent,
    robustness_sentences,
    stress_name,
)
from mse_ui.views.display import read_display


def stress(
    source: Source,
    levels: Levels = None,
    options: Options = None,
    by: By = None,
    baseline: Baseline = None,
    focus: Annotated[str | None, flag(metavar="ID", help="It has breaking points too.")] = None,
    risk: Annotated[str, flag(metavar="METRIC", help="Or p_overfished.")] = analysis.RISKS[0],
    limit: Annotated[
        str, flag(metavar="N", help="A rule breaks above this; 0.5 by default.")
    ] = "0.5",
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
        source, levels, options=options, by=by, baseline=baseline, replicates=replicates, seed=seed
    )
    comparison = comparison_of({"replicates": analysis.USUAL_FUTURES} | settings)
    every_rule, form = analysis.table_comparison(comparison), output.choose_format(form, path)
    for name, chosen in comparison.factors.items():
        if chosen[1:] and name != "stress":
            raise InputError(
                name, list(chosen), "one level, since a stress test is of one scenario"
            )
    metric = comparison.study.metric(checks.choice("risk", risk, analysis.RISKS))
    highest = checks.number("limit", limit, 0.01, 0.99)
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
        text = _as_table(results, curves, metric, highest)
    elif form == "csv":
        text = csv_text(_rows(results, curves, metric, highest))
        print(versions(comparison.study), *caveats(every_rule), sep="\n", file=sys.stderr)
    else:
        rows = [
            {k: None if isinstance(v, float) and math.isnan(v) else v for k, v in row.items()}
            for row in _rows(results, curves, metric, highest)
        ]
        document = output.json_document(results) | {"risk": risk, "limit": highest, "stress": rows}
        text = json.dumps(document, indent=1, ensure_ascii=False) + "\n"
    if path:
        output.save(path, text.encode())
    else:
        sys.stdout.write(text)


def _severity(results: Results) -> float:
    return float(results.comparison.factors["severity"][0])


def _rows(results: Results, curves: Results, risk: Metric, limit: float) -> list[dict[str, Any]]:
    rows = []
    for option, by_stress in analysis.effects(results, _severity(results), risk).items():
        for name, effect in by_stress.items():
            points: tuple[float | None, ...] = (None,) * 3
            is_drawn = option in curves.comparison.options and name != NO_STRESS
            if is_drawn:
                points = analysis.risk_curve(curves, option, name, risk).breaking_point(limit)
            row: dict[str, Any] = {
                "option": option.id,
                "stress": name,
                "severity": _severity(results),
            }
            for key, estimate in effect._asdict().items():
                row |= {key: estimate.value, f"{key}_se": estimate.se}
            row["breaks"] = ("no" if points[0] is None else "yes") if is_drawn else ""
            keys = ("breaking_point", "breaking_point_low", "breaking_point_high")
            rows.append(
                row | {k: math.nan if v is None else v for k, v in zip(keys, points, strict=True)}
            )
    return rows


def _as_table(results: Results, curves: Results, risk: Metric, limit: float) -> str:
    comparison, pair = results.comparison, curves.comparison.options
    found = analysis.effects(results, _severity(results), risk)
    effects = [
        [
            option.name,
            stress_name(name),
            percent(each.risk),
            *(change_texts(each) if name != NO_STRESS else ("", "")),
        ]
        for option, by_stress in found.items()
        for name, each in by_stress.items()
    ]

    def breaking(option: Any, name: str) -> str:
        point, interval = breaking_text(analysis.risk_curve(curves, option, name, risk), limit)
        return f"{point} ({interval})" if interval else point

    points = [
        [stress_name(name), *(breaking(option, name) for option in pair)]
        for name in comparison.factors["stress"][1:]
    ]
    return as_text(
        scope(results),
        *robustness_sentences(found, comparison.baseline, risk, limit),
        table(["Rule", "Stress", risk.name, "Its change", "Long-term"], effects, numbers_from=2),
        f"Breaking points: the severity at which the {in_sentence(risk.name)} passes {limit:.0%}.",
        table(["Stress", *(option.name for option in pair)], points, numbers_from=1),
        *caveats(comparison),
        versions(comparison.study),
    )
