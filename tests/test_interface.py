"""The public interface, and what users have stored. Add to these, and never take away."""

import inspect
import json
import shutil

import pytest
import typer

import mse_core
import mse_ui
from mse_core.stocks import library
from mse_core.studies.comparison_file import read_settings
from mse_ui.address import parameters, read_address
from mse_ui.cli.main import cli
from mse_ui.pinning import opened
from mse_ui.saved import saved_address
from mse_ui.views.catalogue import FOLDED, display_keys, views_of
from mse_ui.web.drawing import draw
from mse_ui.web.page import find_pages
from tests.support import CONTROL_RULES, ROOT

RELEASED = ROOT / "tests/released"


def commands(group, path="mse"):
    for name, command in getattr(group, "commands", {}).items():
        yield (
            f"{path} {name}",
            [flag for each in command.params for flag in each.opts if "--" in flag],
        )
        yield from commands(command, f"{path} {name}")


def interface():
    names = {
        name: getattr(package, name) for package in (mse_core, mse_ui) for name in package.__all__
    }
    called = {n: each for n, each in names.items() if inspect.isfunction(each) or n == "Comparison"}
    found = {"python": list(names), "routes": list(find_pages())}
    found |= {
        f"{name}()": list(inspect.signature(each).parameters) for name, each in called.items()
    }
    found |= dict(commands(typer.main.get_command(cli)))
    for study in mse_core.STUDIES.values():
        parts = {"options": study.options, "metrics": study.metrics, "families": study.families}
        parts["views"] = views_of(study)
        found |= {
            f"{study.id} {kind}": [each.id for each in items] for kind, items in parts.items()
        }
        found |= {f"{study.id} {column.id}": list(column.levels) for column in study.columns}
        found[f"{study.id} views"] += FOLDED
        found[f"{study.id} address"] = display_keys(study)
    return found


def test_nothing_public_has_gone():
    pinned, now = json.loads((RELEASED / "interface.json").read_text(encoding="utf-8")), interface()
    assert {key: gone for key, names in pinned.items() if (gone := {*names} - {*now[key]})} == {}


def test_the_columns_are_as_released(mse):
    heading = mse("compare", "control-rules", "--by", "stock", "--format", "csv")[1].split()[0]
    assert heading == "stock,option,metric,value,se,mean,q05,q25,q50,q75,q95,n"


@pytest.mark.parametrize("stored", ["link.txt", "comparison.toml"])
def test_a_saved_link_and_a_saved_file_open_whole(stored):
    if stored == "link.txt":
        search = (RELEASED / stored).read_text(encoding="utf-8").strip().partition("?")[2]
        address = read_address(CONTROL_RULES, parameters(search))
    else:
        address = saved_address(read_settings(RELEASED / stored))
    rule = address.comparison.options[-1]
    assert (rule.name, rule.definition.change_limit, address.comparison.seed) == ("Steady", 0.2, 3)
    assert json.loads(address.display.own["priorities"])["sets"][0]["name"] == "Anglers"
    assert (address.pins[0].note, opened(address, address.pins[0]).view.id) == ("Agreed", "spread")


def test_a_stored_stock_opens_whole(home):
    (home / "data/stocks").mkdir(parents=True)
    shutil.copy(RELEASED / "stock.toml", home / "data/stocks/kept.toml")
    stock = library.entry("kept").stock
    assert (stock.label, stock.biology.steepness) == ("Example fish (synthetic history)", 0.75)
    assert stock.history.spawning_biomass[-1] == 40_000
    assert (stock.variability.selectivity.sigma, stock.checksum) == (0.15, "b129cc09")


def test_a_link_from_the_first_model_says_that_the_model_has_changed():
    assert "another version of the model" in draw(CONTROL_RULES, "?model=1", "", 900)["answer"]


@pytest.mark.parametrize(
    "search",
    [
        'view=priorities&priorities={"sets":[{"weights":{"p_overfishing":50}},{}]}',
        'view=search&search={"aim":"p_overfishing","limits":[["p_overfishing","<=",0.3]]}',
        "sort=-p_overfishing",
        "view=trade-offs&x=p_overfishing",
    ],
)
def test_saved_settings_may_name_the_median_years_of_overfishing(search):
    reply = draw(CONTROL_RULES, search, "", 900)
    assert (reply["state"], reply["problem"]) == ("finished", "")
    assert "sort" in search or "Years of overfishing" in reply["form"] + reply["notes"]


@pytest.mark.parametrize(
    ("study", "view", "words"),
    [
        ("control-rules", "status", "with no overfishing"),
        ("bluefin", "objectives", "Eastern final biomass"),
        ("data-precision", "readings", "if they run high"),
    ],
)
def test_a_view_that_has_joined_another_opens_there_with_its_settings(study, view, words):
    reply = draw(mse_core.STUDIES[study], f"?view={view}&replicates=40", "", 900)
    assert words in reply["answer"] + reply["table"]
    assert "40 futures" in reply["answer"]
