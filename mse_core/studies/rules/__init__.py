"""The kinds of harvest control rule, a file for each. Importing a kind makes it available."""

from mse_core.studies.rules.control_rule import ControlRule
from mse_core.studies.rules.f_rule import FRule
from mse_core.studies.rules.index_rule import IndexRule
from mse_core.studies.rules.p_star import PStarRule

RebuildingPlan = PStarRule  # its released name, for one with a `rebuilding_f`

__all__ = ["ControlRule", "FRule", "IndexRule", "PStarRule", "RebuildingPlan"]
