"""Rooms and their answers, in an SQLite file that outlasts the server."""

import hashlib
import json
import secrets
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from datetime import date
from typing import NamedTuple

from mse_core import InputError, ProductError
from mse_core.folders import data_folder

FORMAT = 1  # the file's `user_version`
MOST_ROOMS = 50
MOST_ROOMS_EACH = 5  # of one browser
MOST_ANSWERS = 200  # in a room
LOCK_SECONDS = 20  # for another writer to finish
LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none is easily taken for another
TABLES = (
    "CREATE TABLE rooms (id TEXT PRIMARY KEY, owner TEXT, opened TEXT, is_open INTEGER)",
    # With no row ids, the file does not keep the order in which people answered.
    "CREATE TABLE answers (room TEXT, phone TEXT, rules TEXT, points TEXT, "
    "PRIMARY KEY (room, phone)) WITHOUT ROWID",
)


class Room(NamedTuple):
    id: str
    owner: str  # the facilitator's browser, as a hash
    opened: str  # the date
    is_open: bool


class Answer(NamedTuple):
    rules: str  # the query of the anglers' page
    points: Mapping[str, int]  # by objective


@contextmanager
def _transaction() -> Iterator[sqlite3.Connection]:
    """Each takes the lock at once, so that a limit cannot be passed between a count and a write."""
    path = data_folder() / "rooms.sqlite"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, LOCK_SECONDS, isolation_level=None)) as file, file:
            file.execute("PRAGMA secure_delete = ON")
            file.execute("BEGIN IMMEDIATE")
            [version] = file.execute("PRAGMA user_version").fetchone()
            if version > FORMAT:
                raise ProductError(
                    "The rooms were stored by a later release: upgrade to open them."
                )
            for statement in () if version else (*TABLES, f"PRAGMA user_version = {FORMAT}"):
                file.execute(statement)
            yield file
    except (sqlite3.Error, OSError) as error:
        raise ProductError(f"The rooms' file, {path.name}, cannot be used: {error}.") from error


def _room(file: sqlite3.Connection, room_id: str) -> Room:
    wanted = room_id.strip().lower().encode("ascii", "replace").decode()
    found = file.execute("SELECT * FROM rooms WHERE id = ?", [wanted]).fetchone()
    if found is None:
        raise InputError("room", room_id, "the id of a room that is on this server")
    return Room._make(found)


def _phone(room: Room, visitor: str) -> str:
    """A phone is known within one room, and cannot be followed from one to another."""
    return hashlib.sha256(f"{room.id} {visitor}".encode()).hexdigest()[:16]


def rooms() -> list[Room]:
    with _transaction() as file:
        return list(map(Room._make, file.execute("SELECT * FROM rooms ORDER BY rowid DESC")))


def find(room_id: str) -> Room:
    with _transaction() as file:
        return _room(file, room_id)


def open_room(owner: str) -> Room:
    with _transaction() as file:
        owners = [each for (each,) in file.execute("SELECT owner FROM rooms")]
        if owners.count(owner) >= MOST_ROOMS_EACH:
            raise ProductError(f"You have {MOST_ROOMS_EACH} rooms, the most allowed. Delete one.")
        if len(owners) >= MOST_ROOMS:
            raise ProductError(f"This server has {MOST_ROOMS} rooms, the most allowed. Delete one.")
        name = "".join(secrets.choice(LETTERS) for _ in range(6))
        room = Room(name, owner, date.today().isoformat(), True)
        file.execute("INSERT INTO rooms VALUES (?, ?, ?, ?)", room)
        return room


def set_open(room: Room, is_open: bool) -> None:
    with _transaction() as file:
        file.execute("UPDATE rooms SET is_open = ? WHERE id = ?", [is_open, room.id])


def clear(room: Room, delete: bool = False) -> None:
    with _transaction() as file:
        file.execute("DELETE FROM answers WHERE room = ?", [room.id])
        if delete:
            file.execute("DELETE FROM rooms WHERE id = ?", [room.id])


def send(room_id: str, visitor: str, answer: Answer) -> None:
    """A phone's answer takes the place of its last."""
    with _transaction() as file:
        room = _room(file, room_id)
        if not room.is_open:
            raise ProductError("The room is closed, so it takes no more answers.")
        key = [room.id, _phone(room, visitor)]
        others = file.execute("SELECT count(*) FROM answers WHERE room = ? AND phone != ?", key)
        if others.fetchone()[0] >= MOST_ANSWERS:
            raise ProductError(f"The room is full: it has {MOST_ANSWERS} answers.")
        row = [*key, answer.rules, json.dumps(dict(answer.points))]
        file.execute("INSERT OR REPLACE INTO answers VALUES (?, ?, ?, ?)", row)


def answers(room: Room, visitor: str | None = None) -> list[Answer]:
    """Return all of them, or one visitor's."""
    with _transaction() as file:
        rows = file.execute("SELECT phone, rules, points FROM answers WHERE room = ?", [room.id])
        return [
            Answer(rules, json.loads(points))
            for phone, rules, points in rows
            if visitor is None or phone == _phone(room, visitor)
        ]
