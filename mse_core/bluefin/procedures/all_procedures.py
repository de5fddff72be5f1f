"""Every procedure, by id."""

from mse_core.bluefin.procedures.adopted import ADOPTED
from mse_core.bluefin.procedures.ai import AI
from mse_core.bluefin.procedures.br import BR
from mse_core.bluefin.procedures.dfo_f01 import DFO_F01
from mse_core.bluefin.procedures.dfo_indicator import DFO_INDICATOR
from mse_core.bluefin.procedures.ea import EA
from mse_core.bluefin.procedures.lw import LW
from mse_core.bluefin.procedures.pw import PW
from mse_core.bluefin.procedures.tc import TC
from mse_core.bluefin.procedures.tn import TN
from mse_core.bluefin.procedures.yardsticks import CONSTANT, ZERO

PROCEDURE_TYPES = {
    each.id: each
    for each in (BR, EA, TN, LW, PW, DFO_F01, DFO_INDICATOR, TC, AI, ADOPTED, CONSTANT, ZERO)
}
