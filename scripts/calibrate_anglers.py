"""Refits the angler model to the latest assessment: `python -m scripts.calibrate_anglers`."""

import json
from pathlib import Path

from mse_core.recreational import calibration
from mse_core.recreational.inputs import FITTED_FILE

if __name__ == "__main__":
    path = Path(calibration.__file__).parent / "data" / FITTED_FILE
    path.write_text(f"{json.dumps(calibration.fit())}\n", encoding="utf-8")
