"""How much a search simulates, so that its time can be told before it starts."""

from mse_core.analysis.search.question import Question
from mse_core.analysis.search.trials import rough_replicates

FIRST_TRIALS_A_PARAMETER = 6
ROUNDS = 4
ROUND = 8
LEADERS = 4  # the best so far, which are tried on many futures
FINALISTS = 6  # new ones, which are tried after them
MOST_WINNERS = 8
TRIALS_A_TARGET = 9


def first_trials(question: Question) -> int:
    return FIRST_TRIALS_A_PARAMETER * len(question.parameters)


def sweeps(question: Question) -> int:
    """Each parameter moves the other's target a little, so several are tuned in turn, twice."""
    return min(len(question.targets), 2)


def work(question: Question) -> int:
    """Replicates for each scenario, with those that score the winners."""
    many = question.comparison.replicates
    if question.targets:
        return many * (TRIALS_A_TARGET * len(question.targets) * sweeps(question) + 1)
    rough = (
        first_trials(question) + len(question.family.known) + ROUNDS * ROUND
    ) * rough_replicates(question.comparison)
    return rough + many * (LEADERS + FINALISTS + MOST_WINNERS)
