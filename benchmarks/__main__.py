import argparse
import os
import tempfile

from mse_core.folders import private_folder
from mse_core.runs.executors import available_cores

PARTS = ("runs", "fits", "stages", "advice", "page", "room", "release")
LAST_RELEASE = "fed0503"


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description="Measure speed.")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--against", default=LAST_RELEASE, metavar="COMMIT")
    arguments = parser.parse_args()
    parts = arguments.only
    os.environ.setdefault("NUMBA_CACHE_DIR", str(private_folder("kernels")))
    with tempfile.TemporaryDirectory() as home:
        os.environ["MSE_HOME"] = home
        if "runs" in parts:
            from benchmarks.runs import measure_memory, measure_runs

            measure_memory()
            measure_runs()

        from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

        from benchmarks.fits import measure_fits
        from benchmarks.page import measure_page
        from benchmarks.problems import make_problems
        from benchmarks.stages import measure_stages

        if "fits" in parts:
            measure_fits(make_problems())
        if "stages" in parts:
            measure_stages(make_problems())
        if "advice" in parts:
            from benchmarks.advice import measure_advice

            measure_advice()
        if "page" in parts:
            measure_page()
        if "room" in parts:
            from benchmarks.room import measure_room

            measure_room()
        if "release" in parts:
            from benchmarks.release import measure_release

            measure_release(arguments.against)
    wide = "with" if get_host_cpu_features().get("avx512f") else "without"
    print(f"On {available_cores()} cores of {get_host_cpu_name()}, {wide} AVX-512.")


if __name__ == "__main__":
    main()
