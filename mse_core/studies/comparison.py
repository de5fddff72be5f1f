"""A comparison: the one value from which a link, a file, a run and an export are all made."""

import dataclasses
import itertools
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from mse_core import checks
from mse_core.checks import whole_number
from mse_core.errors import InputError, one_of
from mse_core.stocks import library
from mse_core.stocks.opening import Settings, checked_settings, with_settings
from mse_core.stocks.stock import Stock, read_stock
from mse_core.studies.catalogue import find_study
from mse_core.studies.declarations import (
    USUAL,
    Factor,
    Option,
    Scenario,
    StockLevel,
    Study,
    UserStockLevel,
)

KEYS = (
    "study",
    "options",
    "baseline",
    "replicates",
    "seed",
    "by",
    "factors",
    "custom",
    "stocks",
    "assume",
)
DEFAULT_SEED = 1
HIGHEST_SEED = 2**53 - 1  # a browser's numbers are exact up to here
MOST_REPLICATES = 1_000_000
MOST_OPTIONS = 20
MOST_LEVELS = 20
OPTION_ID = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,39}")


@dataclass(frozen=True, init=False, repr=False)
class Comparison:
    """Validated and immutable. Whatever is left out takes the study's default.

    `factors` maps a factor to a level, a list of levels or "all". `custom` maps new option ids to
    their definitions, as in a comparison file. `by` names the columns to group results by.
    `stocks` maps ids to stocks that travel with it; any other id is looked for among those added.
    `assume` maps a stock's settings to values that take the place of every chosen stock's own.
    """

    study: Study
    levels: tuple[tuple[str, ...], ...]  # for each of the study's factors, in order
    options: tuple[Option, ...]
    custom: tuple[Option, ...]  # every option that the user defined, chosen or not
    baseline: Option
    replicates: int
    seed: int
    by: tuple[str, ...]
    stocks: tuple[tuple[str, Stock], ...]  # every one that is not bundled, by id
    assumed: tuple[tuple[str, float | str], ...]
    # The factors that were left to follow the stock. Their levels are what they came to.
    following: frozenset[str] = dataclasses.field(compare=False)

    def __init__(
        self,
        study: str,
        *,
        factors: Mapping[str, Any] | None = None,
        options: Iterable[str] | None = None,
        custom: Mapping[str, Mapping[str, Any]] | None = None,
        baseline: str | None = None,
        replicates: int | None = None,
        seed: int | None = None,
        by: Iterable[str] | None = None,
        stocks: Mapping[str, Any] | None = None,
        assume: Mapping[str, Any] | None = None,
    ) -> None:
        found = find_study(study)
        carried = {
            library.check_id(name): each
            if isinstance(each, Stock)
            else read_stock(f"stocks.{name}", each)
            for name, each in checks.table("stocks", stocks).items()
        }
        asked = _levels(found, checks.table("factors", factors), carried)
        carried |= {
            str(each): each.stock
            for chosen in asked
            for each in chosen
            if isinstance(each, UserStockLevel)
        }
        assumed = checked_settings(checks.table("assume", assume), "an assumption")
        levels = _with_assumptions(found, asked, assumed)
        corners = _corners(found, levels)
        found.check_assumptions(corners, assumed)
        levels, in_force = _resolved(found, levels, corners), found.option_in_force(corners)
        defined = _custom_options(found, checks.table("custom", custom))
        chosen = _chosen_options(found, defined, options, in_force)
        fields = {
            "study": found,
            "levels": levels,
            "options": chosen,
            "custom": defined,
            "baseline": _baseline(chosen, baseline, in_force),
            "replicates": whole_number(
                "replicates", replicates, found.replicates, 1, MOST_REPLICATES
            ),
            "seed": whole_number("seed", seed, DEFAULT_SEED, 0, HIGHEST_SEED),
            "by": _grouping(found, levels, by),
            "stocks": tuple(carried.items()),
            "assumed": tuple(sorted(assumed.items())),
            "following": frozenset(
                factor.id
                for factor, each in zip(found.factors, asked, strict=True)
                if factor.follows_stock and each == (USUAL,)
            ),
        }
        for name, value in fields.items():
            object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        settings = self.settings()
        study, stocks = settings.pop("study"), settings.pop("stocks", {})
        arguments = [repr(study), *(f"{key}={value!r}" for key, value in settings.items() if value)]
        return f"Comparison({', '.join(arguments)}{', stocks={...}' if stocks else ''})"

    @classmethod
    def from_settings(cls, settings: Mapping[str, Any]) -> "Comparison":
        for key in settings:
            if key not in KEYS:
                raise InputError("a key", key, one_of(KEYS))
        arguments: dict[str, Any] = {"study": None, **settings}
        return cls(**arguments)

    def settings(self) -> dict[str, Any]:
        """Plain data with every default spelt out, which `from_settings` reads back."""
        stocks = {
            name: each.model_dump(mode="json", exclude_none=True) for name, each in self.stocks
        }
        return {
            "study": self.study.id,
            "options": [option.id for option in self.options],
            "baseline": self.baseline.id,
            "replicates": self.replicates,
            "seed": self.seed,
            "by": list(self.by) or ["option"],
            "factors": {factor: list(map(str, levels)) for factor, levels in self.factors.items()},
            "custom": {
                option.id: {"name": option.name, **option.definition.settings()}
                for option in self.custom
            },
        } | {key: each for key, each in (("assume", self.assume), ("stocks", stocks)) if each}

    def given_settings(self) -> dict[str, Any]:
        """The same, with the factors that follow the stock still doing so."""
        settings = self.settings()
        settings["factors"] |= {factor: [USUAL] for factor in self.following}
        return settings

    @property
    def assume(self) -> dict[str, float | str]:
        return dict(self.assumed)

    def changed(self, **settings: Any) -> "Comparison":
        """Return a copy with these arguments in place of its own.

        Factors that are not named keep their levels. Unless `by` is given, a factor that gains
        several levels is shown level by level, as in a new comparison, and is not pooled.
        """
        own = self.given_settings()
        if settings.get("factors") is not None:
            settings["factors"] = own["factors"] | dict(
                checks.table("factors", settings["factors"])
            )
        if "options" in settings and "baseline" not in settings:
            kept = self.from_settings(own | settings | {"baseline": None}).options
            own["baseline"] = own["baseline"] if own["baseline"] in (o.id for o in kept) else None
        if "factors" in settings and "by" not in settings:
            usual = self.from_settings(own | settings | {"by": None}).by
            pooled = set(_grouping(self.study, self.levels, None)) - set(self.by)
            chosen = [name for name in self.by if name not in self.factors or name in usual]
            own["by"] = [*chosen, *(name for name in usual if name not in pooled)] or ["option"]
        return self.from_settings(own | settings)

    def regrouped(self, by: Iterable[str], **factors: Any) -> "Comparison":
        """With another grouping, and with these factors at other levels."""
        return self.changed(by=list(by), factors=factors)

    @property
    def known_options(self) -> tuple[Option, ...]:
        """Every option that could be chosen, whether or not it is."""
        return _known_options(self.study, self.custom)

    @property
    def factors(self) -> dict[str, tuple[str, ...]]:
        return dict(zip((factor.id for factor in self.study.factors), self.levels, strict=True))

    @property
    def scenarios(self) -> list[Scenario]:
        names = list(self.factors)
        return [dict(zip(names, levels, strict=True)) for levels in itertools.product(*self.levels)]


def _as_list(given: object) -> list[Any]:
    if isinstance(given, Iterable) and not isinstance(given, str | Mapping):
        return list(given)
    return [given]


def _levels(
    study: Study, given: Mapping[str, Any], stocks: Mapping[str, Stock]
) -> tuple[tuple[str, ...], ...]:
    known = [factor.id for factor in study.factors]
    for name in given:
        if name not in known:
            raise InputError("factor", name, one_of(known))
    return tuple(
        _factor_levels(
            factor, given.get(factor.id, USUAL if factor.follows_stock else factor.default), stocks
        )
        for factor in study.factors
    )


Levels = tuple[tuple[str, ...], ...]


def _with_assumptions(study: Study, levels: Levels, assumed: Settings) -> Levels:
    if not assumed:
        return levels

    def assuming(factor: Factor, given: str) -> str:
        stock_id = given if factor.takes_stocks else dict(factor.stock_ids).get(given)
        if stock_id is None:
            return given
        level = (UserStockLevel if isinstance(given, UserStockLevel) else StockLevel)(given)
        level.stored = (given if isinstance(given, StockLevel) else library.entry(stock_id)).stock
        level.stock, level.assumed = with_settings(level.stored, assumed), tuple(assumed)
        return level

    found = tuple(
        tuple(assuming(factor, each) for each in chosen)
        for factor, chosen in zip(study.factors, levels, strict=True)
    )
    if not any(isinstance(each, StockLevel) for chosen in found for each in chosen):
        allowed = "it only in control-rules, or in recreational with start=latest"
        raise InputError("assume", dict(assumed), allowed)
    return found


def _corners(study: Study, levels: Levels) -> list[Scenario]:
    """Return a scenario for each stock and practice, with other factors at their first levels."""
    names = [factor.id for factor in study.factors]
    varied = (
        chosen if factor.takes_stocks or factor.stock_ids or factor.id == "practice" else chosen[:1]
        for factor, chosen in zip(study.factors, levels, strict=True)
    )
    return [dict(zip(names, each, strict=True)) for each in itertools.product(*varied)]


def _resolved(study: Study, levels: Levels, corners: list[Scenario]) -> Levels:
    """Put the stocks' own level in place of `usual`, wherever they agree on it."""
    found = []
    for factor, chosen in zip(study.factors, levels, strict=True):
        if factor.follows_stock and USUAL in chosen:
            own = {study.own_level(factor.id, {**each, factor.id: USUAL}) for each in corners}
            level = own.pop() if len(own) == 1 else USUAL
            chosen = tuple(dict.fromkeys(level if each == USUAL else each for each in chosen))
        found.append(chosen)
    return tuple(found)


def _level(factor: Factor, given: object, stocks: Mapping[str, Stock]) -> str:
    if not (factor.takes_stocks and isinstance(given, str)):
        return factor.level(given)
    if given not in stocks and library.is_bundled(given):
        return given
    level = UserStockLevel(given)
    level.stock = stocks.get(given) or library.entry(given, factor.id).stock
    return level


def _factor_levels(factor: Factor, given: object, stocks: Mapping[str, Stock]) -> tuple[str, ...]:
    levels: list[str] = []
    for level in _as_list(given):
        levels += factor.levels if level == "all" else [_level(factor, level, stocks)]
    if not levels:
        raise InputError(factor.id, None, f"at least {one_of(factor.levels)}")
    if len(set(levels)) > MOST_LEVELS:
        raise InputError(factor.id, given, f"at most {MOST_LEVELS} levels")
    return tuple(dict.fromkeys(levels))


def _custom_options(study: Study, given: Mapping[str, Any]) -> tuple[Option, ...]:
    if len(given) > MOST_OPTIONS:
        raise InputError("custom", list(given), f"at most {MOST_OPTIONS} options")
    options = list(study.options)
    for option_id, table in given.items():
        if not isinstance(option_id, str) or not OPTION_ID.fullmatch(option_id):
            raise InputError(
                "custom id", option_id, "a letter, then up to 39 letters, digits, _ or -"
            )
        if option_id in ("all", *(option.id for option in options)):
            raise InputError("custom id", option_id, "an id that is not built in")
        field = f"custom.{option_id}"
        settings = dict(checks.table(field, table))
        name = checks.line(f"{field}.name", settings.pop("name", option_id))
        if name in (option.name for option in options if not option.gives_way):
            raise InputError(f"{field}.name", name, "a name that no other option has")
        options.append(Option(option_id, name, study.definition_type.parse(settings, field)))
    return tuple(options[len(study.options) :])


def _known_options(study: Study, custom: tuple[Option, ...]) -> tuple[Option, ...]:
    """A user's option keeps any id or name that a built-in one has taken since a release."""
    ids, names = {option.id for option in custom}, {option.name for option in custom}
    built_in = (
        replace(option, name=f"{option.name} (built in)") if option.name in names else option
        for option in (*study.options, *study.more_options)
        if option.id not in ids
    )
    return (*built_in, *custom)


def _chosen_options(
    study: Study, custom: tuple[Option, ...], given: object, in_force: str
) -> tuple[Option, ...]:
    by_id = {option.id: option for option in _known_options(study, custom)}
    chosen: dict[str, Option] = {}
    for option_id in _as_list("all" if given is None else given):
        if option_id == "all":
            chosen |= {
                each.id: by_id[each.id] for each in (*study.options, by_id[in_force], *custom)
            }
        elif isinstance(option_id, str) and option_id in by_id:
            chosen[option_id] = by_id[option_id]
        else:
            raise InputError("options", option_id, one_of(by_id))
    if not chosen:
        raise InputError("options", None, f"at least {one_of(by_id)}")
    if len(chosen) > MOST_OPTIONS:
        raise InputError("options", list(chosen), f"at most {MOST_OPTIONS} options")
    return tuple(chosen.values())


def _baseline(chosen: tuple[Option, ...], given: object, in_force: str) -> Option:
    if given is None:
        return next((each for each in chosen if each.id == in_force), chosen[0])
    for option in chosen:
        if option.id == given:
            return option
    ids = ", ".join(option.id for option in chosen)
    raise InputError("baseline", given, f"one of the options compared: {ids}")


def _grouping(study: Study, levels: tuple[tuple[str, ...], ...], given: object) -> tuple[str, ...]:
    if given is None:
        pairs = zip(study.factors, levels, strict=True)
        # A weighted grid is one body of uncertainty, so it stays whole unless it is narrowed.
        whole = study.pooled if study.weighted else ()
        return tuple(
            factor.id
            for factor, chosen in pairs
            if len(chosen) > 1 and not (factor.id in whole and chosen == factor.default)
        )
    known = [*(column.id for column in study.columns), "option"]
    columns = _as_list(given)
    for column in columns:
        if column not in known:
            raise InputError("by", column, one_of(known))
    return tuple(dict.fromkeys(column for column in columns if column != "option"))
