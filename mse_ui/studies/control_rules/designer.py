"""The rule designer: a curve whose points are dragged or typed. It serves every kind of rule."""

import math
from contextlib import suppress
from functools import partial
from typing import Any

from mse_core import Comparison, InputError, checks
from mse_core.studies.rules.control_rule import (
    HIGHEST_RATIO,
    MOST_POINTS,
    SHAPES,
    ControlRule,
    RuleParameter,
)
from mse_ui.views.display import Display, from_json, to_json
from mse_ui.views.editor import DraftOption, Editor, EditorField, Form, usual_start


def _texts_of(rule: ControlRule) -> dict[str, str]:
    own = {
        each.key: value if each.choices else f"{100 * value if each.is_percent else value:g}"
        for each, value in rule.own_parameters()
    }
    return {"kind": rule.KIND, "shape": rule.shape, **own, **_point_texts(list(rule.points))}


def _point_texts(points: list[Any]) -> dict[str, str]:
    return {
        f"{axis}{number}": part if isinstance(part, str) else f"{part:g}"
        for number, point in enumerate(points, 1)
        for axis, part in zip("xy", point, strict=True)
    }


def _change_points(form: Form, last: ControlRule) -> None:
    """Add or remove a point, if a button or a double click asks for that."""
    step, *details = form.pressed.split() or [""]
    numbers = (n for n in range(1, MOST_POINTS + 1) if f"x{n}" in form.texts)
    points: list[Any] = [(form.texts.pop(f"x{n}"), form.texts.pop(f"y{n}", "")) for n in numbers]
    if step == "remove" and points[1:]:
        del points[checks.whole_number("point", details[0], 1, 1, len(points)) - 1]
    elif step == "point" and len(points) < MOST_POINTS:
        ratio, value = [checks.number("point", each) for each in details] or (
            last.points[-1][0] + 0.5,
            last.points[-1][1],
        )
        points.insert(sum(x < ratio for x, _ in last.points), (ratio, value))
    form.texts |= _point_texts(points)


def _read_value(kind: type[ControlRule], text: str) -> float:
    if (value := checks.number("", text, 0, HIGHEST_RATIO if text.strip() else 0)) > kind.HIGHEST:
        raise InputError("", text, kind.allowed_values())
    return value


def _parameter(form: Form, each: RuleParameter) -> tuple[EditorField, float | str | None]:
    if each.choices:
        menu = form.menu(each.key, each.label, each.choices, next(iter(each.choices)))
        return menu, menu.text
    if each.is_flag:
        menu = form.menu(each.key, each.label, {"0": each.blank, "1": "held constant"}, "0")
        return menu, menu.text == "1" or None

    def read(text: str) -> float:
        if not each.is_percent:
            return checks.number("", text, each.low, each.high)
        return (
            checks.number("", text.strip().removesuffix("%"), 100 * each.low, 100 * each.high) / 100
        )

    show = (lambda value: f"{100 * value:g}%") if each.is_percent else "{:g}".format
    return form.number(each.key, each.label, read, each.blank, show)


def draft(comparison: Comparison, display: Display, form: Form) -> DraftOption:
    menu, start, fresh = form.start(comparison.known_options, usual_start(comparison, display))
    begun: Any = start.definition
    rule = begun
    if fresh:
        form.texts = {k: v for k, v in form.texts.items() if k == "name"} | _texts_of(begun)
    else:
        with suppress(InputError):  # the last rule that had no mistake stays drawn
            rule = ControlRule.parse(
                checks.table("", from_json("", form.texts.get("last", ""))), ""
            )
    kinds = form.menu("kind", "Kind", {k: v.NAME for k, v in ControlRule.KINDS.items()}, rule.KIND)
    kind = ControlRule.KINDS[kinds.text]
    if kind is not type(rule):  # the curve keeps its shape on the new kind's scale
        scale = kind.HIGHEST / rule.HIGHEST
        rule = kind(rule.shape, tuple((x, round(scale * y, 3)) for x, y in rule.points))
        form.texts |= _point_texts(list(rule.points))
    _change_points(form, rule)

    read_ratio = partial(checks.number, "", lowest=0, highest=HIGHEST_RATIO)
    points = [
        (
            form.number(f"x{n}", f"B/Bmsy of point {n}", read_ratio),
            form.number(f"y{n}", f"{kind.LABEL} of point {n}", partial(_read_value, kind)),
        )
        for n in range(1, MOST_POINTS + 1)
        if f"x{n}" in form.texts and kind.HAS_CURVE
    ]
    own = {each.key: _parameter(form, each) for each in kind.PARAMETERS}
    shapes, name = form.menu("shape", "Shape", SHAPES, "linear"), form.name(comparison, "My rule")
    settings, problem = None, ""
    if not form.problems:
        given = {key: value for key, (_, value) in own.items() if value is not None}
        pairs: list[Any] = [[x, y] for (_, x), (_, y) in points]
        try:
            curve = {"shape": shapes.text, "points": sorted(pairs)} if kind.HAS_CURVE else {}
            rule = kind.parse({**given, "kind": kind.KIND, **curve}, "")
            settings = {"name": name.text, **rule.settings()}
        except InputError as error:
            problem = str(error.named(f"The {error.field.strip('.')}"))
    widest = max(math.ceil(2 * rule.points[-1][0] + 0.2) / 2, 2)
    values = {
        "start": menu,
        "name": name,
        "kinds": kinds,
        "shapes": shapes,
        "points": [(x, y) for (x, _), (y, _) in points],
        "handles": pairs if settings else [],
        "parameters": [field for field, _ in own.values()],
        "rule": rule,
        "begun": begun if type(begun) is kind else None,
        "last": to_json(rule.settings()),
        "widest": widest,
        "may_add": len(points) < MOST_POINTS,
    }
    return DraftOption(values, settings, problem)


DESIGNER = Editor("Design a rule", "control_rules/designer", draft)
