"""The closed loop, year by year (Wiedenmann 2019, Table 1)."""

from mse_core.equations import spawning_biomass
from mse_core.kernels.two_cores import kernel_beside
from mse_core.loop.advice.advise import advise
from mse_core.loop.advice.ismooth import advise_from_index, follows_index
from mse_core.loop.assessment.assess import assess
from mse_core.loop.assessment.fit import fit
from mse_core.loop.assessment.workspace import Workspace
from mse_core.loop.model import Advice, Assessments, Data, Future, Model, Rule, Truth
from mse_core.loop.observation import observe
from mse_core.loop.population import recruit_and_age
from mse_core.loop.removals import fish_as_recorded, slide_selectivity, take_catch
from mse_core.loop.schedule import assessment_in


@kernel_beside(fit)
def run_years(
    model: Model,
    rule: Rule,
    future: Future,
    truth: Truth,
    data: Data,
    workspace: Workspace,
    estimates: Assessments,
    advice: Advice,
    start: int,
    stop: int,
) -> None:
    """Advance from `start` to `stop`.

    Nothing from before `start` is overwritten, so many rules can carry on from one history and
    its first assessment.
    """
    for year in range(start, stop):
        recruit_and_age(model, future, truth, year)
        slide_selectivity(model, future, truth, year)
        if year < len(model.history.fishing_mortality):
            fish_as_recorded(model, future, truth, year)
        else:
            if assessment_in(model, year) >= 0 and follows_index(rule):
                advise_from_index(model, rule, data, advice.abc, year)
            elif assessment_in(model, year) >= 0:
                advise(model, rule, data, estimates, advice, year)
            take_catch(model, future, truth, year, advice.abc[year])
        truth.spawning_biomass[year] = future.weight[year] * spawning_biomass(
            model.biology, truth.numbers[year], truth.total_mortality[year]
        )
        if year >= model.sampling.first_year:
            observe(model, future, truth, data, year)

        # Advice rests on the data up to the year before it. All rules share the first assessment.
        due = assessment_in(model, year + 1)
        if (due == 0 or (due > 0 and not follows_index(rule))) and year + 1 < len(advice.abc):
            assess(model, data, workspace, estimates, year + 1)
