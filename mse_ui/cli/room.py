"""`mse room`."""

from typing import Annotated

import typer

from mse_core import InputError


def room(
    room_id: Annotated[str | None, typer.Argument(metavar="[ID]")] = None,
    delete: Annotated[bool, typer.Option("--delete", help="Delete it, with its answers.")] = False,
) -> None:
    """List this machine's workshop rooms, or print one's answers as CSV."""
    from mse_ui.rooms import store, tally

    if room_id is None and delete:
        raise InputError("the room to delete", None, "its id, as mse room lists it")
    if room_id is None:
        for each in store.rooms():
            state = "open" if each.is_open else "closed"
            print(f"{each.id}  opened {each.opened}  {state}  answers: {len(store.answers(each))}")
    elif delete:
        store.clear(store.find(room_id), delete=True)
    else:
        print(tally.answers_csv(store.answers(store.find(room_id))), end="")
