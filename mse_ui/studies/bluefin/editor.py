"""The editor of a management procedure's control parameters."""

from functools import partial

from mse_core import Comparison, checks
from mse_core.studies.bluefin.options import procedure_of
from mse_ui.views.display import Display
from mse_ui.views.editor import DraftOption, Editor, Form, usual_start


def draft(comparison: Comparison, display: Display, form: Form) -> DraftOption:
    menu, start, fresh = form.start(comparison.known_options, usual_start(comparison, display))
    own = procedure_of(start)
    if fresh:
        form.texts = {"cycle": str(own.cycle), **{key: f"{v:g}" for key, v in own.changes}}
    usual = own.values(comparison.factors["tuning"][0])
    fields = {
        key: form.number(
            key,
            each.name,
            partial(checks.number, "", lowest=each.low, highest=each.high),
            blank=f"{usual[key]:g}",
        )
        for key, each in own.procedure_type.parameters.items()
    }
    cycle = form.menu("cycle", "Years between catch limits", {"2": "2", "3": "3"}, "2")
    name = form.name(comparison, "My procedure")
    changes = {key: value for key, (_, value) in fields.items() if value is not None}
    settings = {"name": name.text, "procedure": own.kind, "cycle": cycle.text, **changes}
    values = {"start": menu, "name": name, "cycle": cycle, "summary": own.procedure_type.summary}
    parameters = {"parameters": [field for field, _ in fields.values()]}
    return DraftOption(values | parameters, None if form.problems else settings)


PROCEDURE_EDITOR = Editor("Change a procedure", "bluefin/procedure", draft)
