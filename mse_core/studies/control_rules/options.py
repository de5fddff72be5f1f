"""The report's eight alternatives, the policy in force, and some other councils' rules."""

from mse_core.studies.declarations import Option
from mse_core.studies.rules import FRule, IndexRule, PStarRule


def _alternative(number: int, name: str, rule: PStarRule, note: str = "") -> Option:
    return Option(f"alt{number}", name, rule, note, gives_way=True, tag=f"Alt. {number}")


OPTIONS = (
    _alternative(
        1,
        "Pre-2020 policy",
        PStarRule("linear", ((0.1, 0.0), (1.0, 0.40))),
        "The policy before 2020.",
    ),
    _alternative(
        2,
        "Ramp to 45% risk",
        PStarRule("linear", ((0.1, 0.0), (1.0, 0.45))),
        "The closure at 10% is inferred.",
    ),
    _alternative(3, "Always 40% risk", PStarRule("step", ((0.0, 0.40),))),
    _alternative(
        4,
        "40% or 45% risk",
        PStarRule("step", ((0.0, 0.40), (1.0, 0.45))),
        "The lower P* and the step at 100% are inferred.",
    ),
    _alternative(
        5,
        "Three steps of risk",
        PStarRule("step", ((0.0, 0.35), (0.75, 0.40), (1.0, 0.45))),
        "The middle P* and the step at 100% are inferred.",
    ),
    _alternative(
        6,
        "Bolder above target",
        PStarRule("linear", ((0.1, 0.0), (1.0, 0.40), (1.5, 0.49))),
        "The point at 100% and the top at 150% are inferred.",
    ),
    _alternative(
        7,
        "Closes early",
        PStarRule("linear", ((0.3, 0.0), (1.0, 0.40))),
        "The top at 100% is inferred.",
    ),
    _alternative(
        8,
        "Closes early, bolder",
        PStarRule("linear", ((0.3, 0.0), (1.0, 0.45), (1.5, 0.49))),
        "The point at 100% and the top at 150% are inferred.",
    ),
    Option(
        "council_2020",
        "2020 policy",
        PStarRule("linear", ((0.1, 0.0), (1.0, 0.45), (1.5, 0.49))),
        "The policy in force (50 CFR 648.21). It is not in the report.",
    ),
)

# Each is applied with this stock's own target as its trigger and its own Fmsy as its limit.
OTHER_COUNCILS = (
    Option(
        "f75",
        "75% of Fmsy",
        FRule("step", ((0.0, 0.75),)),
        "New England groundfish (Free and others 2023). It has no trigger, and the lower F of a "
        "rebuilding plan is left out.",
        summary="New England groundfish",
    ),
    Option(
        "herring",
        "Herring rule",
        FRule("linear", ((0.1, 0.0), (0.5, 0.8))),
        "New England herring (Free and others 2023), with this stock's Bmsy and Fmsy.",
        summary="New England",
    ),
    Option(
        "tier3",
        "Tier 3 rule",
        FRule("linear", ((0.05, 0.0), (1.0, 1.0))),
        "The North Pacific's ramp (Free and others 2023). This stock's target stands for B40% and "
        "its limit F for F40%. The real rule's buffer below its OFL is left out, so above the "
        "target the ABC here is the OFL.",
        summary="North Pacific",
    ),
    Option(
        "ices",
        "ICES rule",
        FRule("linear", ((0.0, 0.0), (1.0, 1.0))),
        "ICES's advice rule. This stock's target stands for MSY Btrigger and its limit F for Fmsy. "
        "The further cut below Blim is left out.",
        summary="Europe",
    ),
)

MACKEREL_PLAN = Option(
    "mackerel_plan",
    "Mackerel's plan",
    PStarRule("linear", ((0.1, 0.0), (1.0, 0.45), (1.5, 0.49)), rebuilding_f=0.11),
    "The F of Atlantic mackerel's rebuilding plan in the 2023 assessment, which aimed at a 61% "
    "chance by 2032. The 2020 policy then takes over. The F suits no other stock.",
    summary="rebuilds at F 0.11",
)
ISMOOTH = Option(
    "ismooth",
    "Ismooth",
    IndexRule(),
    "The Northeast's rule for stocks with no assessment (Legault's PlanBsmooth). It follows the "
    "survey's trend, and has no OFL and no target.",
    summary="survey alone, no OFL",
    gives_way=True,
)
MORE_OPTIONS = (*OTHER_COUNCILS, MACKEREL_PLAN, ISMOOTH)
BUILT_IN = {option.id: option for option in (*OPTIONS, *MORE_OPTIONS)}

# Before 2020, a stock of atypical life history had a lower top to the ramp of `alt1`.
ATYPICAL = {
    OPTIONS[0]: Option(
        "alt1_atypical",
        "Pre-2020 policy, atypical life history",
        PStarRule("linear", ((0.1, 0.0), (1.0, 0.35))),
    )
}
# The guided example's rules, and the number of its future, whose errors are of a usual size.
CAUTIOUS = BUILT_IN["alt7"]
BOLD = BUILT_IN["council_2020"]
EXAMPLE_FUTURE = 1
