"""A memo's words and its chart, in the order in which the page and every file have them."""

from dataclasses import dataclass
from functools import cached_property, partial

from mse_core.analysis import stress
from mse_core.analysis.projecting import FOR_EXPLORING, times_note
from mse_core.analysis.trajectories import yearly_quantiles
from mse_core.stocks import derived
from mse_core.stocks.reconciliation import figures_text
from mse_core.studies.control_rules.adopted_limits import adopted_for
from mse_core.studies.control_rules.assumptions import advice_note, change_text
from mse_core.studies.control_rules.metrics import YEARS
from mse_core.studies.status import BIOMASS_RATIO
from mse_ui.limits import memo_tables
from mse_ui.limits.memo import Memo
from mse_ui.limits.memo_tables import MemoTable
from mse_ui.limits.what_ifs import happening
from mse_ui.text.numbers import span_text
from mse_ui.text.sentences import listed, versions
from mse_ui.text.stress import break_sentence, limit_text
from mse_ui.views.canvas import Figure, grid
from mse_ui.views.over_time import Line, draw_series
from mse_ui.views.styles import BASELINE_STYLE, FOCUS_STYLE

UNITS = {"t": "t", "mlb": "million lb"}
SUBJECTS = ("the rule in force", "the proposal")
LINES = (("In force", BASELINE_STYLE), ("Proposal", FOCUS_STYLE))


@dataclass(frozen=True)
class Document:
    memo: Memo

    @property
    def _subject(self) -> str:
        return SUBJECTS[len(self.memo.options) - 1].capitalize()

    @property
    def title(self) -> str:
        name = self.memo.settings.stock.common_name
        return f"{name}: catch limits for {span_text(self.memo.years[0], self.memo.years[-1])}"

    @property
    def status(self) -> tuple[int, str, str]:
        """The last year of data, and biomass and F then over their reference points."""
        stock = self.memo.settings.stock
        own_limit = {"f_limit", "spr_limit"} & {*stock.provenance.edited}
        known, stated = (
            derived.derive(stock),
            None if own_limit else stock.provenance.stated_f_limit,
        )
        limit = (
            stated if stated and not stock.provenance.biology_years else known.f_limit / known.peak
        )
        f = stock.history.fishing_mortality[-1] * (1 + stock.assumptions.rho)
        biomass = f"{stock.present_biomass_ratio:.0%} of its {stock.target_name}"
        return stock.history.last_year, biomass, f"{f / limit:.0%} of the limit rate"

    @property
    def outlook(self) -> str:
        """The rule reads the biomass of the year before the first limits, which is projected."""
        first = self.memo.projections[0]
        row = first.rows()[first.set_years - 1]
        return f"It is projected at {row['ssb'] / first.start.target_biomass:.0%} in {row['year']}."

    @cached_property
    def warnings(self) -> list[str]:
        found = [each.warnings for each in self.memo.projections]
        shared = [text for text in found[0] if all(text in each for each in found)]
        own = [
            f"Under {subject}: {text}"
            for subject, each in zip(SUBJECTS, found, strict=False)
            for text in each
            if text not in shared
        ]
        return [*own, *shared]

    @cached_property
    def limits(self) -> MemoTable:
        return memo_tables.limits_table(self.memo)

    @property
    def limits_heading(self) -> str:
        memo, units = self.memo, self.memo.settings.units
        first, year = memo.projections[0].set_years, memo.years[0]
        now, *proposed = (memo_tables.weight(each.abc[first], units) for each in memo.projections)
        if not proposed:
            return f"The rule in force gives an ABC of {now.text} {UNITS[units]} in {year}"
        before, after = now.value or 0.0, proposed[0].value or 0.0
        if before == after:
            return f"The proposal leaves the ABC for {year} at {now.text} {UNITS[units]}"
        gap = memo_tables.number(abs(after - before), 0 if units == "t" else 2).text
        share = f", or {memo_tables.chance(abs(after / before - 1)).text}" if before else ""
        verb = "raises" if after > before else "lowers"
        return f"The proposal {verb} the ABC for {year} by {gap} {UNITS[units]}{share}"

    @property
    def limits_note(self) -> str:
        cv = self.memo.settings.stock.assumptions.ofl_cv
        text = (
            "The chance of overfishing is counted in projections of a stock whose true size is "
            "uncertain."
        )
        if any(row.name == "P*" for row in self.limits.rows):
            return f"{text} It is not P*, which is worked out from the assumed OFL CV of {cv:.0%}."
        return f"{text} It is not a P*, which would be worked out from an assumed OFL CV."

    @cached_property
    def steps(self) -> MemoTable:
        return memo_tables.steps_table(self.memo)

    @cached_property
    def rebuilding(self) -> MemoTable | None:
        return memo_tables.rebuilding_table(self.memo)

    @property
    def rebuilding_heading(self) -> str:
        years = [each.rebuilding.year for each in self.memo.projections if each.rebuilding]
        when = [f"in {year}" if year else "never" for year in years]
        if len(set(when)) > 1:
            return (
                f"It rebuilds {when[1]} under the proposal, and {when[0]} under the rule in force"
            )
        whose = "either rule" if when[1:] else SUBJECTS[0]
        return (
            f"It rebuilds {when[0]} under {whose}"
            if years[0]
            else f"It never rebuilds under {whose}"
        )

    @property
    def rebuilding_note(self) -> str:
        plan, proposed = self.memo.projections[0].rebuilding, self.memo.plan
        found = proposed.notes[len(proposed.warnings) :][:2] if proposed else ()
        return " ".join([*found, times_note(plan) if plan else ""])

    @property
    def chart_heading(self) -> str:
        memo = self.memo
        if (group := memo.base_case) is None:
            return f"The next {YEARS} years"
        year = memo.projections[0].years[0] + YEARS - 1
        now, *proposed = (
            f"{yearly_quantiles(group, each, BIOMASS_RATIO.id)[2, -1]:.0%}" for each in memo.options
        )
        if proposed in ([], [now]):
            return f"By {year} it is typically at {now} of its target" + " either way" * bool(
                proposed
            )
        return f"By {year} the proposal leaves it at {proposed[0]} of its target, against {now}"

    @property
    def chart_note(self) -> str:
        return (
            "Spawning biomass, as a share of its target. Lines are the middle future, and the "
            f"bands hold half and nine tenths of the futures under {self._subject.lower()}."
        )

    def chart(self, width: int, height: int = 250) -> Figure:
        memo = self.memo
        drawn, [panel] = grid([""], width, height=height, left=48, right=76, bottom=28)
        lines = [Line(option, *look) for option, look in zip(memo.options, LINES, strict=False)]
        timeline = memo.comparison.study.timeline(memo.comparison.scenarios[0])
        draw_series(
            panel, timeline, memo.base_case, lines, BIOMASS_RATIO, memo.settings.units, YEARS
        )
        return drawn

    @cached_property
    def what_ifs(self) -> MemoTable:
        return memo_tables.what_if_table(self.memo)

    @property
    def what_if_note(self) -> str:
        return (
            f"Each row is {self.memo.comparison.replicates:,} simulated futures, with assessments "
            "that err. Catch is the middle future's. A risk over 50% is in red."
        )

    @cached_property
    def breaks(self) -> dict[str, str]:
        """By stress; empty while it is being sought."""
        interval, found = self.memo.settings.interval, {}
        for name in self.memo.sought:
            point = self.memo.break_of(name)
            found[name] = (
                break_sentence(point, self._subject, partial(happening, name, interval=interval))
                if point
                else ""
            )
        return found

    @property
    def breaks_note(self) -> str:
        limits = stress.Limits()
        when = ", or when ".join(limit_text(limits, risk) for risk in limits.risks)
        return f"A rule breaks when {when}. That is found from {stress.USUAL_FUTURES} futures."

    @property
    def rules(self) -> list[str]:
        return [
            f"{subject.capitalize()} is “{option.name}”. {option.definition.describe()}."
            for subject, option in zip(SUBJECTS, self.memo.options, strict=False)
        ]

    @property
    def changes(self) -> str:
        settings = self.memo.settings
        texts = [change_text(key, settings.stock, settings.stored) for key in settings.base.assume]
        return f"Changed assumptions: {'; '.join(filter(None, texts))}." if any(texts) else ""

    @property
    def assumptions(self) -> list[str]:
        stock, first = self.memo.settings.stock, self.memo.projections[0]
        biomass = stock.present_biomass_ratio * first.start.target_biomass
        figures = (
            f"Spawning biomass was {figures_text(biomass)} {stock.biology.ssb_unit} in "
            f"{stock.history.last_year}, its {stock.target_name} is "
            f"{figures_text(first.start.target_biomass)}, and the limit F is "
            f"{first.start.f_limit:.3g} at the most selected age."
        )
        notes = dict.fromkeys(text for each in self.memo.projections for text in each.assumptions)
        return [*filter(None, [self.changes]), figures, advice_note(stock), *notes, *self._shares]

    @property
    def _shares(self) -> list[str]:
        given, parts = self.memo.settings.stock.allocation, []
        if given.deduction:
            parts.append(f"{given.deduction:,.0f} metric tons come off the ABC first")
        if given.commercial_share is not None and 0 < given.commercial_share < 1:
            parts.append(f"the commercial share is {given.commercial_share:.0%}")
        for sector in ("commercial", "recreational"):
            if share := getattr(given, f"{sector}_buffer"):
                parts.append(f"the {sector} buffer is {share:.0%}")
        if given.price:
            parts.append(f"a pound sells for ${given.price:.2f}")
        return [f"For the quotas, {listed(parts)}."] if parts else []

    @property
    def sources(self) -> list[str]:
        settings = self.memo.settings
        published = adopted_for(settings.stored).source
        return [
            *settings.stock.sources,
            *[f"Published limits: {published}."] * bool(published),
            f"{FOR_EXPLORING} Made with {versions(settings.base.study)}.",
        ]
