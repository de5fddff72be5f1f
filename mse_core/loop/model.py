"""The loop's arguments, grouped. Shapes are in brackets.

`Model` and `Rule` hold ordinary numbers, the same for every replicate. The other groups hold
lanes. Ages count from 0, the recruits, to a plus group; years count from the first of the history.
A data source is a fleet or, after the fleets, the survey.
"""

from typing import NamedTuple

import numpy as np

from mse_core.equations import LifeTable, RecruitmentModel
from mse_core.kernels.stages import Array, Lanes

NONE = np.zeros(0)
NOT_SET = -1.0  # in place of a number that cannot be negative


class Gear(NamedTuple):
    """Mean selectivity curves, each limb a (midpoint, log width)."""

    fleet_curves: Array  # [fleet, 2 or 4]
    fleet_peaks: Array  # [fleet] each mean curve's highest value, by which it is divided
    survey_curve: Array  # [2]
    fleet_shapes: Array  # [fleet, age] known multipliers, by which a real gear departs from a curve


class Sampling(NamedTuple):
    sigma: Array  # [source] SD of the log of a total
    sample_size: Array  # [source] fish aged each year
    first_year: int = 0  # of the data; `Data` and the assessment count years from here


class KnownPast(NamedTuple):
    """As assessed. Each replicate's true past is in `Future`."""

    initial_numbers: Array  # [age]
    recruits: Array  # [year] in later years than these, recruits come from the spawners
    fishing_mortality: Array  # [year, fleet] management starts after these years


class Schedule(NamedTuple):
    """When the stock is assessed, and how each assessment is checked."""

    interval: int  # years between assessments
    skipped: Array = NONE  # [assessment] 1 if it is not done, so that the last advice stands
    peels: int = 0  # if not 0, Mohn's rho is measured by leaving out up to this many years
    adjusts_for_rho: bool = False


class References(NamedTuple):
    """How an assessment works out its reference points. One of the two limits is given."""

    spr_limit: float = 0.0
    f_limit: float = 0.0
    spr_target: float = 0.0  # if not 0, the ABC starts from the F that leaves this, not the limit
    f_headroom: float = 1.0  # multiplies every upper bound on F, for a stock with a high limit
    target_years: int = 0  # if not 0, the target rests on this many last years' recruits
    recruit_years: int = 0  # projected recruits are the mean of this many last years; 0 is all


class CatchSetting(NamedTuple):
    """How an assessment's advice becomes each fleet's catch."""

    allocation: Array = np.ones(1)  # [fleet] shares of the ABC
    projections: bool = True  # or else the first year's ABC holds until the next assessment
    averaging: bool = False  # whether each ABC is averaged with the last assessment's last
    plain_averaging: bool = False  # whether that average may exceed the OFL, or undo a closure
    biomass_cap: float = 0.0  # if not 0, catch is capped at this share of exploitable biomass


class Committee(NamedTuple):
    """The real assessment, and the catches set since, from which a committee carries on.

    With no catches set, advice is given as in the reports, and nothing else here is used.
    """

    set_catches: Array = NONE  # of the first years under management
    published_target: float = 0.0
    is_below_target: bool = False
    # The data already collected, which agree with the real assessment, in every future.
    past_totals: Array = np.zeros((0, 0))  # [year, source]
    past_ages: Array = np.zeros((0, 0, 0))  # [year, source, age]
    # [year of the history] the weights of estimated recruits in a mean, in which later years count
    # as 1: for the biomass target, and for the recruits that are projected.
    target_weights: Array = NONE
    projection_weights: Array = NONE
    recruit_scales: Array = NONE  # [year of the history] published recruits over the model's
    fixed_recruits: float = NOT_SET  # if set, projections take this many each year


class Model(NamedTuple):
    biology: LifeTable
    recruitment: RecruitmentModel
    gear: Gear
    sampling: Sampling
    history: KnownPast
    schedule: Schedule
    references: References
    catch_setting: CatchSetting = CatchSetting()
    committee: Committee = Committee()


class Rule(NamedTuple):
    """Every kind of rule comes to two curves against estimated biomass over its target."""

    biomass_ratios: Array  # [point] increasing
    p_stars: Array  # [point]
    f_shares: Array  # [point] the ABC starts from the catch at this share of the target F
    stepped: bool
    ofl_sigma: float  # sqrt(ln(1 + CV^2))
    closure: float = 0.0  # below this biomass ratio, P* is 0
    change_limit: float = 0.0  # if not 0, the most that the ABC changes in a year, as a share
    constant_abc: bool = False  # whether the ABC is held until the next assessment
    rebuilding_f: float = NOT_SET  # if set, that of a plan, until the stock is found rebuilt
    plan_stands_alone: bool = True  # or else the ABC is the lower of the plan's and the curves'
    outside_catch: float = 0.0  # of a fleet that the rule does not govern, and part of OFL and ABC
    # [year under management] a committee's first advice, which is from the real assessment.
    first_ofls: Array = NONE
    first_abcs: Array = NONE
    # An index rule has no use for the curves, and only it has these: [last 3 years, year smoothed].
    smoothing: Array = np.zeros((0, 0))
    base_years: int = 0  # of the catch that it multiplies; with none, it multiplies the last ABC


class Future(NamedTuple):
    """Everything that chance decides, drawn before any rule acts."""

    initial_numbers: Array  # [age] the true past, which may differ from the assessed `KnownPast`
    past_recruits: Array  # [year]
    past_f: Array  # [year, fleet]
    recruitment: Array  # [year] draws; see `RecruitmentModel`
    recruitment_above: Array  # [year] those that follow a year with biomass over its threshold
    natural_mortality: Array  # [year] multiplier
    weight: Array  # [year] multiplier of the weight at every age
    selectivity_shift: Array  # [year, fleet] in ages
    catchability: Array  # [year]
    implementation: Array  # [year, fleet] catch over the fleet's share of the ABC
    total_error: Array  # [year of data, source] added to the log of a total
    age_uniforms: Array  # [year of data, source, age]


class Truth(NamedTuple):
    """The operating model: what happens to the stock."""

    numbers: Array  # [year, age] on 1 January
    selectivity: Array  # [fleet, age] this year's
    total_mortality: Array  # [year, age]
    other_mortality: Array  # [age] scratch space: all but one fleet's
    catch_at_age: Array  # [fleet, age] this year's, in numbers
    fishing_mortality: Array  # [year, fleet]
    catch: Array  # [year, fleet] in weight
    spawning_biomass: Array  # [year]
    exploitable_biomass: Array  # [year] under management
    capped: Array  # [year] 1 if the ABC could not be caught


class Data(NamedTuple):
    """What the assessment sees."""

    sampled: Array  # [year, source] 0 for a fleet that was closed, otherwise 1
    log_total: Array  # [year, source] catch in weight, or the survey's index in numbers
    aged: Array  # [year, source, age] counts of fish
    survey_biomass: Array  # [year] the survey's index in weight
    expected: Array  # [age] scratch space for the sampler


class Assessments(NamedTuple):
    """What each assessment concluded."""

    parameters: Array  # [assessment, parameter]
    converged: Array  # [assessment] 1 or 0
    iterations: Array  # [assessment]
    terminal_biomass: Array  # [assessment] spawning biomass in the last year of data
    survivors: Array  # [assessment, age] numbers on 1 January of the advice year
    selectivity: Array  # [assessment, age] of all fleets together, with a peak of 1
    terminal_recruits: Array  # [assessment]
    terminal_f: Array  # [assessment, fleet] at the peak of `selectivity`
    mean_recruits: Array  # [assessment]
    f_limit: Array  # [assessment]
    f_target: Array  # [assessment]
    target_biomass: Array  # [assessment]
    typical_target: Array  # [assessment] from the typical years' recruits, whatever `target_years`
    mohn_rho: Array  # [assessment] of spawning biomass
    peeled_biomass: Array  # [years left out, year] of the latest assessment
    peeled_parameters: Array  # [parameter] scratch space


class Advice(NamedTuple):
    ofl: Array  # [year]
    abc: Array  # [year]
    rebuilding: Array  # [year] of an assessment: 1 if none so far has found the stock rebuilt
    # The rest hold the latest projection.
    projected: Array  # [age] numbers
    projected_mortality: Array  # [age]
    recruits: Array  # [year]
    projected_f: Array  # [year]
    projected_catch: Array  # [year]
    projected_biomass: Array  # [year]


class ProjectionInputs(NamedTuple):
    """What a projection takes from an assessment."""

    numbers: Array  # [age] on 1 January after the last year of data, with its recruits
    selectivity: Array  # [age] with a peak of 1
    f_limit: Lanes
    f_target: Lanes
    target_biomass: Lanes
    rebuilding: Lanes  # 1 if a rebuilding plan would still be in force
    recruitment: RecruitmentModel
    recruits: Array  # [year] draws, as that model takes them
    recruits_above: Array  # [year]
    past_biomass: Array  # [year] of the `lag` years before the projection, if its recruits need it
    highest_f: float
    first_rate_year: int  # from then on, every draw is fished at the F that takes the median's ABC
