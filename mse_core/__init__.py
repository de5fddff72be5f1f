"""The science of MSE Explorer: build a comparison, run it, and summarise the results."""

from mse_core.analysis.summary import summarize
from mse_core.errors import InputError, ProductError
from mse_core.runs.runner import Progress, run
from mse_core.stocks.opening import open_stock
from mse_core.studies.catalogue import STUDIES
from mse_core.studies.comparison import Comparison
from mse_core.studies.comparison_file import comparison_toml, read_comparison
from mse_core.studies.results import Results
from mse_core.version import __version__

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
    "read_comparison",
    "run",
    "summarize",
]
