"""Results in plain sentences: an overview, the diagnostics, and the settings behind them."""

from collections import Counter
from collections.abc import Iterable, Sequence

from mse_core.analysis.findings import leader_on, worst_side
from mse_core.analysis.groups import Group
from mse_core.analysis.score_limits import SENSES, Limit
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Metric, Option, Study
from mse_core.studies.results import Results
from mse_core.version import __version__
from mse_ui.text.numbers import PERCENT, scale_of, span_text

MOST_LEVELS_NAMED = 4  # of a factor that is folded away
MOST_NAMED = 4


def listed(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last


def named(options: Sequence[Option]) -> str:
    names = [f"“{option.name}”" for option in options]
    if len(names) > MOST_NAMED:
        names[MOST_NAMED - 1 :] = [f"{len(names) - MOST_NAMED + 1} others"]
    return listed(names)


def in_sentence(name: str) -> str:
    """Lower the first letter, unless it begins an abbreviation or the name of an area."""
    keep = (name[:2].isupper() and name[1:2] != " ") or name.startswith(("East ", "West "))
    return name if keep else name[:1].lower() + name[1:]


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def metric_phrase(metric: Metric) -> str:
    """Return the metric's name as the subject or object of a sentence."""
    name = metric.noun or in_sentence(metric.name).removesuffix(", of MSY")
    needs_article = name.startswith(
        ("chance", "share", "size", "gap", "eastern", "western", "bias", "error")
    )
    return f"the {name}" if needs_article else name


def overview(groups: Sequence[Group], units: str) -> list[str]:
    """Return what can be said of all the options together."""
    comparison, sentences = groups[0].results.comparison, []
    study = comparison.study
    leading = study.leading_risks(comparison.scenarios)
    for stock in study.managed_stocks if study.ranks_options and comparison.options[1:] else ():
        reward = study.metric(
            stock.reward if study.sides else study.leading_reward(comparison.scenarios)
        )
        leaders = {i: found for i, g in enumerate(groups) if (found := leader_on(g, reward))}
        if not leaders:
            continue
        best, leads = Counter(each.option for each in leaders.values()).most_common(1)[0]
        first = f"{named([best])} gives the most {in_sentence(reward.name).partition(',')[0]}"
        if groups[1:]:
            sentences.append(f"{first} in {leads} of the {len(groups)} cases.")
            continue
        risks = (
            m.phrase.format(score_text(groups[0], best, m, units))
            if m.phrase != "{}"
            else f"{metric_phrase(m)} at {score_text(groups[0], best, m, units)}"
            for m in map(study.metric, stock.risks if study.sides else leading)
        )
        doubt = f" (not clearly ahead of {named(leaders[0].rivals)})" if leaders[0].rivals else ""
        sentences.append(f"{first}{doubt}, with {listed(risks)}.")
    judged = (metric for metric in study.metrics if metric.threshold is not None)
    return sentences + [_against_threshold(list(groups), metric) for metric in judged]


def year_text(group: Group, year: float) -> str:
    study = group.results.comparison.study
    last = max(study.timeline(each).first_year for each in group.scenarios) + study.years - 1
    return f"after {last}" if year > last else scale_of("year").text(year, 0)


def period_text(group: Group, metric: Metric) -> str:
    """Return the years that a score is of, if its heading names them."""
    study = group.results.comparison.study
    if not (years := study.scored_years(metric, group.scenarios[0])):
        return ""
    first, *others = {study.timeline(each).first_year for each in group.scenarios}
    if others or first == 1:
        return f"years {years[0] + 1}–{years[-1] + 1}"
    return span_text(first + years[0], first + years[-1])


def score_text(group: Group, option: Option, metric: Metric, units: str) -> str:
    """Rounded as in the table."""
    scale, estimates = scale_of(metric, units), group.estimates(metric)
    if metric.reaches:
        return year_text(group, estimates[option.id].value)
    return scale.text(estimates[option.id].value, scale.decimals(estimates.values()))


def spread_text(group: Group, option: Option, metric: Metric, units: str) -> str:
    """Return, say, "17,000 to 64,000 by recruitment", if pooling hides such a spread."""
    name, study = metric.varies_with, group.results.comparison.study
    if name is None:
        return ""
    parts = [group.within(name, level) for level in {each[name] for each in group.scenarios}]
    scale, values = scale_of(metric, units), [p.estimates(metric)[option.id] for p in parts]
    ends = (pick(each.value for each in values) for pick in (min, max))
    low, high = (f"{float(f'{scale.factor * end:.2g}'):,g}" for end in ends)
    return "" if low == high else f"{low} to {high} by {in_sentence(study.column(name).name)}"


def amount(metric: Metric, value: float, units: str) -> str:
    """A figure that a user gave, such as a limit."""
    scale = scale_of(metric, units)
    return scale.with_unit(f"{float(f'{value * scale.factor:.5g}'):,.10g}{scale.suffix}")


def limit_text(limit: Limit, units: str) -> str:
    bound = amount(limit.metric, limit.value, units)
    return f"{metric_phrase(limit.metric)} {SENSES[limit.sense]} {bound}"


def threshold_text(metric: Metric) -> str:
    scale = scale_of(metric)
    return f"{(metric.threshold or 0.0) * scale.factor:g}{scale.suffix}"


def side_text(metric: Metric, side: str) -> str:
    level = threshold_text(metric)
    return f"too close to {level} to tell" if side == "close" else f"{side} {level}"


def _against_threshold(groups: list[Group], metric: Metric) -> str:
    comparison = groups[0].results.comparison
    sides = {option: worst_side(groups, option, metric) for option in comparison.options}
    *doubtful, good = metric.sides
    where = " in at least one case" if groups[1:] else ""
    parts = [
        f"{side_text(metric, side)} under {named(options)}{where}"
        for side in doubtful
        if (options := [option for option in sides if sides[option] == side])
    ]
    if good in sides.values():
        others = "the rest" if parts else f"every {comparison.study.option_noun}"
        parts.append(f"{side_text(metric, good)} under {others}")
    return f"{capital(metric_phrase(metric))} is {'; '.join(parts)}."


def diagnostics(results: Results) -> str:
    """Return the counts of failed fits and the like, over all the options and scenarios."""
    if not results.cells:
        return ""
    study, runs, sentences = results.comparison.study, len(results.cells) * results.replicates, []
    for metric in (metric for metric in study.metrics if metric.counts):
        total = sum(float(records[metric.id].sum()) for records in results.cells.values())
        if metric.counts_years:
            share = PERCENT.text(total / (runs * study.years), 1).replace("0.0%", "0%", total == 0)
            sentences.append(f"Of the simulated years, {share} {metric.counts}.")
        else:
            sample = f"the {runs:,} futures of all the {study.option_noun}s"
            sentences.append(f"In {sample} there were {total:,.0f} {metric.counts}.")
    comparison = results.comparison
    for scenario in {each.get("stock"): each for each in reversed(comparison.scenarios)}.values():
        sentences += study.diagnoses(scenario, results.records(scenario, comparison.baseline))
    return " ".join(sentences)


def trajectory_sample(results: Results) -> str:
    """Return a note for plots of trajectories, if the precomputed results leave some out."""
    kept = int(results.have_trajectories.sum())
    if kept == results.replicates:
        return ""
    return f" This plot uses {kept:,} of the {results.replicates:,} futures in each scenario."


def scope(results: Results) -> str:
    return scope_of(results.comparison, results.replicates) if results.cells else ""


def scope_of(comparison: Comparison, ready: int | None = None) -> str:
    """Return the scenarios and the sample, in a line."""
    parts, whole = [], []
    for factor, levels in zip(comparison.study.factors, comparison.levels, strict=True):
        if levels[1:] == () and factor.id in comparison.study.idle_factors(comparison.scenarios):
            continue
        labels = ", ".join(map(factor.label, levels))
        pooled = len(levels) > 1 and factor.id not in comparison.by
        if pooled and factor.id in comparison.study.pooled and levels == factor.default:
            whole.append(in_sentence(factor.name))
        elif factor.advanced and len(levels) > MOST_LEVELS_NAMED:
            if factor.id != "severity":  # which the page gives in each stress's own units
                parts.append(f"{len(levels)} levels of {in_sentence(factor.name)}")
        elif not (
            factor.advanced and (levels == factor.default or factor.id in comparison.following)
        ):
            parts.append(f"{labels} (pooled)" if pooled else labels)
    if whole:
        names = listed(whole) if len(whole) <= MOST_NAMED else f"all levels of {len(whole)} factors"
        parts.append(f"Pooled over {names}")
    count = len(comparison.scenarios)
    sample = f"{comparison.replicates:,} futures" + (
        f" in each of {count} scenarios" if whole else ""
    )
    if ready and ready < comparison.replicates:
        sample = f"partial: {ready:,} of {sample}"
    return " · ".join([*parts, sample, f"seed {comparison.seed}"])


def caveats(comparison: Comparison) -> list[str]:
    return comparison.study.caveats(comparison.scenarios)


def versions(study: Study) -> str:
    return f"MSE Explorer {__version__}, {study.id} model version {study.version}"
