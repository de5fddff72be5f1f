"""The studies in the product."""

from mse_core.errors import InputError, one_of
from mse_core.studies.bluefin.study import Bluefin
from mse_core.studies.control_rules.study import ControlRules
from mse_core.studies.data_precision.study import DataPrecision
from mse_core.studies.declarations import Study
from mse_core.studies.life_histories.study import LifeHistories
from mse_core.studies.recreational.study import Recreational

STUDIES: dict[str, Study] = {
    study.id: study
    for study in (ControlRules(), Recreational(), LifeHistories(), DataPrecision(), Bluefin())
}


def find_study(study_id: object) -> Study:
    if not isinstance(study_id, str) or study_id not in STUDIES:
        raise InputError("study", study_id, one_of(STUDIES))
    return STUDIES[study_id]
