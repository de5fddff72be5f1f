"""Small worlds and shortcuts that several test files use."""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from mse_core import STUDIES, Comparison
from mse_core.kernels import lanes
from mse_core.loop.configure import stock_model, stock_variation
from mse_core.loop.cycle import run_years
from mse_core.loop.futures import draw_futures
from mse_core.loop.model import Rule
from mse_core.loop.running import make_state, pack_futures
from mse_core.stocks.bundled import bundled_stock
from mse_core.streams import Streams

ROOT = Path(__file__).parent.parent
CONTROL_RULES = STUDIES["control-rules"]
RAMP = Rule(np.array([0.1, 1.0]), np.array([0.0, 0.4]), np.ones(2), False, 0.83)
CLOSED = Rule(np.array([0.0]), np.array([0.0]), np.ones(1), True, 0.83)


def small(**settings):
    """A comparison that takes a fraction of a second."""
    defaults = {"factors": {"stock": "butterfish"}, "options": ["alt1", "alt4"], "replicates": 70}
    return Comparison("control-rules", **defaults | {"seed": 7} | settings)


def same_cells(first, second):
    return first.cells.keys() == second.cells.keys() and all(
        records.tobytes() == second.cells[cell].tobytes() for cell, records in first.cells.items()
    )


def with_second_fleet(model):
    curve, history = model.gear.fleet_curves[0], model.history
    younger = curve - np.resize([0.8, 0.0], len(curve))
    return model._replace(
        gear=model.gear._replace(
            fleet_curves=np.array([curve, younger]),
            fleet_shapes=model.gear.fleet_shapes.repeat(2, axis=0),
            fleet_peaks=model.gear.fleet_peaks.repeat(2),
        ),
        sampling=type(model.sampling)(*(each[[0, 0, 1]] for each in model.sampling[:2])),
        history=history._replace(fishing_mortality=history.fishing_mortality * [0.7, 0.3]),
        catch_setting=model.catch_setting._replace(allocation=np.array([0.6, 0.4])),
    )


def world(stock_id, replicates=8, years=10, change=lambda model: model):
    stock = bundled_stock(stock_id)
    model = change(stock_model(stock))
    total = len(model.history.fishing_mortality) + years
    streams = Streams(3, stock_id, range(replicates))
    return model, draw_futures(model, stock_variation(stock), streams, total)


def without_process_noise(futures):
    return futures._replace(
        recruitment=np.ones_like(futures.recruitment),
        natural_mortality=np.ones_like(futures.natural_mortality),
        selectivity_shift=np.zeros_like(futures.selectivity_shift),
        catchability=np.full_like(futures.catchability, 5e-5),
    )


def finished_state(model, futures, rule=RAMP):
    """Of the first eight replicates."""
    years = futures.recruitment.shape[1]
    state = make_state(model, years)
    run_years(model, rule, pack_futures(futures)[0], *state, 0, years)
    return state


def one_lane(group, lane=0):
    return type(group)(*(lanes.unpack(array)[lane].copy() for array in group))


def plain_zeros(*shape):
    return np.zeros(shape)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)
    return found


def python(code, **variables):
    command, environment = [sys.executable, "-c", code], os.environ | variables
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
