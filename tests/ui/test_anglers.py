"""The anglers' page, and the room that it answers."""

import io
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pandas as pd
import pytest

from mse_core import ProductError, run, summarize
from mse_core.folders import data_folder
from mse_ui.address import parameters, read_address
from mse_ui.rooms import store, tally
from mse_ui.studies.recreational import first_years
from mse_ui.studies.recreational.own_state import LEVERS, AnglerChoice
from mse_ui.web import anglers_page
from mse_ui.web.app import create_app
from mse_ui.web.drawing import draw

EVEN = dict.fromkeys(tally.OBJECTIVES, 25)
NOTHING = dict.fromkeys(tally.OBJECTIVES, 0)


@pytest.fixture
def phone(monkeypatch, tmp_path):
    """Makes a browser, which asks about an address."""
    monkeypatch.setenv("MSE_HOME", str(tmp_path))
    monkeypatch.setattr(anglers_page, "queue", lambda: SimpleNamespace(has=lambda model: True))
    server = create_app().server

    def make():
        client = server.test_client()
        client.get("/")
        return lambda step, search="", name="room", **more: (
            client.post(f"/ask/{name}", json={"step": step, "search": search, **more}).json
        )

    return make


@pytest.fixture
def room(phone):
    facilitator = phone()
    return facilitator, facilitator("open")["link"].removeprefix("/room")


@pytest.mark.parametrize(
    ("steps", "rules"),
    [
        ({"opens": 14}, "3 fish of 18″ or more, May 18 to Sep 25"),
        ({"closes": 7, "season": 1}, "3 fish of 18″ or more, Apr 27 to Oct 9"),
        ({"slot": 2}, "1 fish from 17″ to under 18″ and 2 fish of 18″ or more, May 4 to Sep 25"),
        ({"slot": 2, "bag": -2}, "1 fish of 17″ or more, May 4 to Sep 25"),
        ({"most": 3}, "3 fish from 18″ to under 22″, May 4 to Sep 25"),
        ({"opens": 200}, "closed all year"),
    ],
)
def test_each_lever_does_what_it_says(steps, rules):
    question = AnglerChoice("NJ", **steps)
    assert question.rules.describe() == rules
    assert AnglerChoice.read(parameters(question.search)) == question


@pytest.mark.parametrize("end", ["lowest", "highest"])
@pytest.mark.parametrize("key", LEVERS)
def test_a_lever_s_furthest_step_is_answered(phone, key, end):
    question = AnglerChoice("NY", True, size=8, slot=1, most=1)._replace(
        **{key: getattr(LEVERS[key], end)}
    )
    reply = phone()("", f"{question.search}&level=1", "anglers")
    assert "Chance of passing that limit" in reply["top"]


@pytest.mark.parametrize("assume", ["", '{"ofl_cv":1.5}'])
def test_the_phone_the_full_page_and_the_terminal_agree(assume):
    question = AnglerChoice("NJ", size=-2, assume=assume)
    found, search = (
        first_years.figures(question),
        anglers_page.full_page(question).partition("?")[2],
    )
    comparison = read_address(question.comparison().study, parameters(search)).comparison
    results = run(comparison)
    coast = summarize(results).query("option == 'own1'").set_index("metric").value
    state = summarize(results, by=["state"]).query("option == 'own1' and state == 'NJ'")
    for (metric, place), value in found.items():
        table = coast if place == "coast" else state.set_index("metric").value
        assert table[f"{metric}_short"] == pytest.approx(value, rel=1e-6)
    kept, *_, chance = first_years.outcomes(question)[0]
    answer = draw(comparison.study, f"?{search}", "", 900)["answer"]
    assert f"keep {kept.value[1:]} more fish" in answer
    assert f"is {chance.value.split()[0]}% under the proposal" in answer


@pytest.mark.parametrize("question", [AnglerChoice("NJ", size=-2), AnglerChoice("NY", True, bag=1)])
def test_a_shorter_season_pays_for_a_looser_rule(question):
    seasons, today = first_years.level_seasons(question), first_years.figures(question.unchanged)
    assert list(seasons) == list(first_years.WAYS)
    for paid in seasons.values():
        harvest = first_years.figures(paid)["harvest", question.area]
        assert harvest == pytest.approx(today["harvest", question.area], rel=0.03)
    assert (seasons["Move the opening"].closes, seasons["Move the closing"].opens) == (0, 0)


def test_no_season_makes_up_for_a_bag_of_none():
    assert first_years.level_seasons(AnglerChoice("NJ", bag=-3)) == {}


def test_the_modes_are_the_survey_s():
    assert [share for *_, share in first_years.surveyed_modes("NJ")] == ["6%", "14%", "19%"]


def test_all_the_points_on_one_objective_choose_its_best_option():
    scores = summarize(tally.compared().results).set_index(["metric", "option"]).value
    for key, (_, metric) in tally.OBJECTIVES.items():
        best = scores[metric].idxmin() if key in ("equity", "stock") else scores[metric].idxmax()
        assert best in [each.id for each in tally.first_for(NOTHING | {key: 100})]


def test_forty_phones_answer_at_once_and_each_counts_once(phone, room):
    facilitator, search = room

    def answer(number):
        own, points = phone(), NOTHING | {"stock": number, "economy": 100 - number}
        own("send", f"{search}&state=MA&bag=1", points=EVEN)
        return own("send", f"{search}&state=NJ&size={-(number % 2)}", points=points)

    with ThreadPoolExecutor(40) as pool:
        assert all("Sent." in reply["rest"] for reply in pool.map(answer, range(40)))
    answers = store.answers(store.rooms()[0])
    assert sorted(each.points["stock"] for each in answers) == list(range(40))
    assert [count for _, count in tally.rules_sent(answers)] == [20, 20]
    assert "40 answers" in facilitator("show", search)["top"]


@pytest.mark.parametrize("step", ["close", "reopen", "clear", "delete", "download"])
def test_only_the_facilitator_runs_the_room(phone, room, step):
    (facilitator, search), guest = room, phone()
    guest("send", f"{search}&state=NJ", points=EVEN)
    assert "Only the browser that opened" in guest(step, search)["problem"]
    assert "data-detail" not in guest("show", search)["top"]
    assert "1 answer<" in guest("show", search)["top"]
    assert "problem" not in facilitator(step, search)


def test_a_room_is_closed_reopened_cleared_and_deleted(phone, room):
    (facilitator, search), guest = room, phone()
    facilitator("close", search)
    assert "closed" in guest("send", f"{search}&state=NJ", points=EVEN)["problem"]
    facilitator("reopen", search)
    guest("send", f"{search}&state=NJ", points=EVEN)
    assert "No answers" in facilitator("clear", search)["top"]
    facilitator("delete", search)
    assert "a room that is on this server" in guest("form", search)["problem"]


@pytest.mark.parametrize(
    ("rules", "points", "words"),
    [
        ("state=NJ", EVEN | {"stock": 24}, "exactly 100"),
        ("state=NJ", EVEN | {"stock": -25, "equity": 75}, "from 0 to 100"),
        ("state=NJ", EVEN | {"stock": "=1+1"}, "the points for the stock"),
        ("state=NJ", [25] * 4, "the points"),
        ("state=<b>", EVEN, "state cannot be"),
    ],
)
def test_a_wrong_answer_is_refused_and_the_last_one_stands(phone, room, rules, points, words):
    guest, search = phone(), room[1]
    guest("send", f"{search}&state=RI&bag=1&name=Pat", points=EVEN)
    assert words in guest("send", f"{search}&{rules}", points=points)["problem"]
    assert store.answers(store.rooms()[0]) == [store.Answer("?state=RI&bag=1", EVEN)]


def test_rooms_and_answers_have_limits(phone, room, monkeypatch):
    (facilitator, search), first = room, phone()
    monkeypatch.setattr(store, "MOST_ANSWERS", 1)
    replies = [each("send", f"{search}&state=NJ", points=EVEN) for each in (first, phone(), first)]
    assert ["full" in each.get("problem", "") for each in replies] == [False, True, False]
    assert "the most allowed" in [facilitator("open") for _ in range(5)][-1]["problem"]
    monkeypatch.setattr(store, "MOST_ROOMS", 5)
    assert "This server has 5 rooms" in first("open")["problem"]


def test_the_download_has_the_figures_and_nothing_of_who_sent_them(phone, room, mse):
    phone()("send", f"{room[1]}&state=NJ&size=-2", points=EVEN)
    [row] = pd.read_csv(io.StringIO(mse("room", store.rooms()[0].id)[1])).to_dict("records")
    scores = first_years.figures(AnglerChoice("NJ", size=-2))
    assert row["rules"] == "New Jersey: 3 fish of 17″ or more, May 4 to Sep 25"
    assert row["p_over_limit"] == pytest.approx(scores["p_over_limit", "coast"])
    assert list(row) == [*tally.COLUMNS, *EVEN, "address"]
    assert b"127.0.0.1" not in (data_folder() / "rooms.sqlite").read_bytes()


def test_a_later_format_is_refused_and_left_alone(room):
    with sqlite3.connect(data_folder() / "rooms.sqlite") as file:
        assert file.execute("PRAGMA user_version").fetchone() == (1,)
        file.execute("PRAGMA user_version = 2")
    file.close()
    with pytest.raises(ProductError, match="later release"):
        store.rooms()


def test_a_change_that_is_paid_for_is_not_said_to_move_any_state():
    choice = AnglerChoice("NJ", size=-2, opens=38, closes=-38)
    run(comparison := choice.comparison())
    search = anglers_page.full_page(choice).partition("?")[2].replace("=state", "=by-state")
    answer = draw(comparison.study, f"?{search}", "", 900)["answer"]
    assert "little difference to the share of trips that keep a fish in every state" in answer
