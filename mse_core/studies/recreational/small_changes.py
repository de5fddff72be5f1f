"""One more day, fish or inch: an option beside its nearest neighbours."""

from dataclasses import replace

from mse_core.recreational.adjustments import close_later, higher_minimum, more_fish, open_earlier
from mse_core.recreational.inputs import AREAS
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Option
from mse_core.studies.recreational.options import regulations_of

SMALL_CHANGES = {
    "open_earlier": ("Open a day earlier", open_earlier),
    "close_later": ("Close a day later", close_later),
    "one_more_fish": ("One more fish", more_fish(1)),
    "one_fewer_fish": ("One fewer fish", more_fish(-1)),
    "inch_lower": ("Minimum an inch lower", higher_minimum(-1)),
    "inch_higher": ("Minimum an inch higher", higher_minimum(1)),
}


def with_small_changes(comparison: Comparison, option: Option, area: str) -> Comparison:
    """The same scenarios, with `option` as the baseline and each nudge to it in `area`."""
    start = regulations_of(option)
    custom = {"start": {"name": f"As in {option.name}"[:60], **start.settings()}}
    for change_id, (name, change) in SMALL_CHANGES.items():
        coast = tuple(
            replace(rules, seasons=change(rules.seasons)) if state in AREAS[area] else rules
            for state, rules in start.by_state.items()
        )
        name = f"{name}, {area if area.isupper() else 'all states'}"
        custom[change_id] = {"name": name, **replace(start, coast=coast).settings()}
    return comparison.changed(custom=custom, options=list(custom), baseline="start")
