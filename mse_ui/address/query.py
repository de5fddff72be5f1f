"""A page's address: the comparison and how it is shown, as a query string."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode

from mse_core import checks
from mse_core.errors import InputError, ProductError, one_of
from mse_core.stocks.stock import Stock
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study, UserStockLevel
from mse_core.studies.migrations import before_assumptions, with_projection_form
from mse_ui.address.pins import LONGEST_QUERY, Pin, packed, unpacked
from mse_ui.views.catalogue import VIEWS, display_keys, display_of
from mse_ui.views.display import Display, from_json, to_json
from mse_ui.views.view import View

TRACKING = ("utm_", "fbclid", "gclid", "mc_cid", "mc_eid")  # added by mail and social sites
MOST_RUNS = 1_000_000  # scenarios x options x replicates
MOST_PANELS = 36
BEFORE_ASSUMPTIONS = ("1", "2")  # versions of the model


class Address(NamedTuple):
    comparison: Comparison
    display: Display
    pins: tuple[Pin, ...] = ()

    @property
    def view(self) -> View:
        return VIEWS[self.display.view]

    @property
    def link(self) -> str:
        search = search_of(self)
        parameters(search)  # a link too long to open is refused while it can still be mended
        return f"/{self.comparison.study.id}{search}"

    @property
    def compared(self) -> Comparison:
        """What the view needs results for: the comparison, or one that follows from it."""
        derive = self.view.derive
        return derive(self.comparison, self.display) if derive else self.comparison

    @property
    def also_compared(self) -> list[Comparison]:
        also = self.view.also
        return [also(self.comparison, self.display)] if also else []


def parameters(search: str) -> dict[str, str]:
    """A repeated key is a list, like one with commas."""
    if len(search) > LONGEST_QUERY:
        raise InputError("the address", search, f"at most {LONGEST_QUERY:,} characters")
    found: dict[str, str] = {}
    for key, value in parse_qsl(search.removeprefix("?"), keep_blank_values=True):
        if not key.startswith(TRACKING):
            found[key] = f"{found[key]},{value}" if key in found else value
    return found


def read_address(
    study: Study, given: Mapping[str, str], stocks: Mapping[str, Stock] = {}
) -> Address:
    """`stocks` are those that a file carries, which need not have been added here."""
    factors = [factor.id for factor in study.factors]
    own = ["options", "custom", "baseline", "replicates", "seed", "by", "pool", "split", "assume"]
    shown = display_keys(study)
    for key in given:
        checks.choice(
            "a setting in the address", key, [*factors, *own, *shown, "pins", "model", "editions"]
        )
    settings: dict[str, Any] = {
        "factors": {factor: _items(given[factor]) for factor in factors if factor in given},
        "stocks": stocks,
        "custom": from_json("custom", given.get("custom", "")),
        **{key: _items(given[key]) for key in ("options", "by") if key in given},
        **{key: given[key] for key in ("baseline", "replicates", "seed") if key in given},
    }
    if "assume" in given:
        settings["assume"] = from_json("assume", given["assume"])
    display = {key: given[key] for key in shown if key in given}
    if given.get("model") in BEFORE_ASSUMPTIONS:
        settings = before_assumptions(settings | {"study": study.id})
    settings, display = with_projection_form(settings | {"study": study.id}, display)
    comparison = Comparison.from_settings(settings)

    pooled = _chosen("pool", given, factors)
    splits = _chosen("split", given, [*study.pooled, *(split.id for split in study.splits)])
    pooled += [] if "by" in given else study.pooled
    by = [*(column for column in comparison.by if column not in pooled), *splits]
    comparison = Comparison.from_settings({**settings, "by": by})

    check_size(comparison)
    address = address_of(comparison, display, unpacked(given.get("pins", "")))
    for each in (address.compared, *address.also_compared):
        check_size(each)
    return address


def address_of(comparison: Comparison, shown: Mapping[str, str], pins: tuple[Pin, ...]) -> Address:
    display = display_of(comparison.study, shown)
    if display.focus:
        checks.choice("focus", display.focus, [option.id for option in comparison.known_options])
    return Address(comparison, display, pins)


def valid_part(study: Study, search: str) -> Address:
    """Return the settings of an address that are sound, so that one mistake loses no others."""
    try:
        given = parameters(search)
        return read_address(study, given)
    except ProductError:
        kept: dict[str, str] = {}
    if len(search) <= LONGEST_QUERY:
        for key in sorted(
            given.keys() & {*_usual_values(study), "by", "model"},
            key=lambda key: (key != "custom", key != "options", key not in ("view", "stock"), key),
        ):
            try:
                read_address(study, kept | {key: given[key]})
            except ProductError:
                continue
            kept[key] = given[key]
    return read_address(study, kept)


def check_size(comparison: Comparison) -> None:
    study, scenarios, panels = comparison.study, 1, 1
    for levels in comparison.levels:
        scenarios *= len(levels)
    most = MOST_RUNS // (scenarios * len(comparison.options))
    if comparison.replicates > most:
        allowed = f"at most {most:,} with these scenarios and options, or the command line for more"
        raise InputError("replicates", comparison.replicates, allowed)
    for column in set(comparison.by) - {study.breakdown and study.breakdown.id}:
        panels *= len(comparison.factors.get(column) or study.column(column).levels)
    if panels > MOST_PANELS:
        raise InputError(
            "the number of panels", panels, f"at most {MOST_PANELS}, by pooling a factor"
        )


def values_of(address: Address) -> dict[str, str]:
    """Return every setting that the page has a control for, as the address spells it."""
    comparison = address.comparison
    study, settings = comparison.study, comparison.given_settings()
    splits = [*study.pooled, *(split.id for split in study.splits)]
    several = [factor for factor, levels in comparison.factors.items() if len(levels) > 1]
    return {
        **{factor: ",".join(levels) for factor, levels in settings["factors"].items()},
        "assume": to_json(comparison.assume) if comparison.assumed else "",
        "options": ",".join(settings["options"]),
        "custom": to_json(settings["custom"]) if comparison.custom else "",
        **{key: str(settings[key]) for key in ("baseline", "replicates", "seed")},
        "pool": ",".join(factor for factor in several if factor not in (*comparison.by, *splits)),
        "split": ",".join(column for column in comparison.by if column in splits),
        **address.display.values(),
        "pins": packed(address.pins),
    }


@cache
def _usual_values(study: Study) -> dict[str, str]:
    return values_of(read_address(study, {}))


def defaults_of(comparison: Comparison) -> dict[str, str]:
    """Return the values that an address can leave out, given its custom options."""
    if any(factor.takes_stocks for factor in comparison.study.factors):
        # These follow the stock's rule in force if they are left out, so they never are.
        return _usual_values(comparison.study) | {"options": "", "baseline": ""}
    options = ",".join(option.id for option in (*comparison.study.options, *comparison.custom))
    return _usual_values(comparison.study) | {"options": options}


def editions_of(comparison: Comparison) -> dict[str, str]:
    """Return, for each user's stock that is chosen, a mark that changes when it is edited."""
    levels = (level for chosen in comparison.levels for level in chosen)
    own = (level for level in levels if isinstance(level, UserStockLevel))
    return {level: (level.stored or level.stock).checksum for level in own}


def has_changed(comparison: Comparison, given: Mapping[str, str]) -> str:
    """Return a warning, if the link was made with another model or another edition of a stock."""
    version, editions = str(comparison.study.version), editions_of(comparison)
    if given.get("model", version) != version:
        return (
            f"This link was made with another version of the model. These results are from version "
            f"{version}, and may differ from those its author saw."
        )
    for stock_id, edition in editions.items():
        if edition not in given.get("editions", edition).split(","):
            return f"The stock {stock_id} here differs from the one that this link was made with."
    return ""


def search_of(address: Address, safe: str = ",") -> str:
    defaults = defaults_of(address.comparison)
    changed = {key: value for key, value in values_of(address).items() if value != defaults[key]}
    if editions := editions_of(address.comparison):
        changed["editions"] = ",".join(editions.values())
    return "?" + urlencode({**changed, "model": address.comparison.study.version}, safe=safe)


def _items(text: str) -> list[str]:
    return [item.strip() for item in text.split(",") if item.strip()]


def _chosen(key: str, given: Mapping[str, str], allowed: list[str]) -> list[str]:
    items = _items(given.get(key, ""))
    for item in items:
        if item not in allowed:
            raise InputError(key, item, one_of(allowed))
    return items
