"""What a study declares. Every table, plot and export is written against these alone."""

from mse_core.studies.declarations.factors import (
    USUAL,
    Breakdown,
    Factor,
    Records,
    Scenario,
    Split,
    StockLevel,
    UserStockLevel,
)
from mse_core.studies.declarations.metrics import ManagedStock, Metric, Series, Timeline, Unit
from mse_core.studies.declarations.options import Definition, Family, Option, Parameter
from mse_core.studies.declarations.study import Study

OwnLevel = UserStockLevel  # its released name
Side = ManagedStock  # its released name

__all__ = [
    "USUAL",
    "Breakdown",
    "Definition",
    "Factor",
    "Family",
    "ManagedStock",
    "Metric",
    "Option",
    "Parameter",
    "Records",
    "Scenario",
    "Series",
    "Split",
    "StockLevel",
    "Study",
    "Timeline",
    "Unit",
    "UserStockLevel",
]
