"""The science of MSE Explorer: build a comparison, run it, and summarise the results."""

from typing import TYPE_CHECKING, Any

from mse_core.analysis.summary import summarize
from mse_core.errors import InputError, ProductError
from mse_core.runs.runner import Progress, run
from mse_core.stocks.opening import open_stock
from mse_core.studies.catalogue import STUDIES
from mse_core.studies.comparison import Comparison
from mse_core.studies.comparison_file import comparison_toml, read_comparison
from mse_core.studies.results import Results
from mse_core.version import __version__

if TYPE_CHECKING:
    from mse_core.projections.projection import Projection


def project(stock: Any, **choices: Any) -> "Projection":
    """Project a stock, or a stock's id, as `mse project` does. `.table()` gives a row a year.

    The choices are its flags, with underscores: `catches={2025: 3200}`, `years`, one of `rule`, `f`
    and `rebuild_by`, `chance`, `ofl_cv`, `constant_abc`, `recruits`, `recruits_above`,
    `first_recruits`, `scale_newest`, `replicates` and `seed`.
    """
    from mse_core.analysis import projecting  # it needs SciPy, which is slow to import

    return projecting.project(stock, **choices)


__all__ = [
    "STUDIES",
    "Comparison",
    "InputError",
    "ProductError",
    "Progress",
    "Results",
    "__version__",
    "comparison_toml",
    "open_stock",
    "project",
    "read_comparison",
    "run",
    "summarize",
]
