"""The science of MSE Explorer: build a comparison, run it, and summarise the results."""

from typing import TYPE_CHECKING, Any

from mse_core import checks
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


def project(
    stock: Any,
    *,
    catches: Any = None,
    years: Any = None,
    rule: Any = None,
    f: Any = None,
    rebuild_by: Any = None,
    chance: Any = None,
    replicates: Any = None,
    seed: Any = None,
    assume: Any = None,
    **choices: Any,
) -> "Projection":
    """Project a stock, or a stock's id, as `mse project` does. `.table()` gives a row a year.

    `catches={2025: 3200}` adds to those that are set. It is fished by its own rule, another `rule`,
    a fixed `f`, or the plan that rebuilds it by the year `rebuild_by` with a `chance`. Any other
    argument is one of the stock's settings, such as `ofl_cv=0.6` or `recruits="2011-2022"`; those
    may also be given together, as `assume`.
    """
    from mse_core.analysis import projecting  # it needs SciPy, which is slow to import

    given = {key: value for key, value in choices.items() if value is not None}
    return projecting.project(
        stock,
        catches=catches,
        years=years,
        rule=rule,
        f=f,
        rebuild_by=rebuild_by,
        chance=chance,
        replicates=replicates,
        seed=seed,
        assume={**checks.table("assume", assume), **given},
    )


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
