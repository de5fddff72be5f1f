"""The report's eight alternatives, and the policy that the Council went on to adopt."""

from mse_core.studies.declarations import Option
from mse_core.studies.rules.p_star import PStarRule

OPTIONS = (
    Option(
        "alt1",
        "Alt. 1",
        PStarRule("linear", ((0.1, 0.0), (1.0, 0.40))),
        "The policy before 2020.",
    ),
    Option(
        "alt2",
        "Alt. 2",
        PStarRule("linear", ((0.1, 0.0), (1.0, 0.45))),
        "The closure at 10% is inferred.",
    ),
    Option("alt3", "Alt. 3", PStarRule("step", ((0.0, 0.40),))),
    Option(
        "alt4",
        "Alt. 4",
        PStarRule("step", ((0.0, 0.40), (1.0, 0.45))),
        "The lower P* and the step at 100% are inferred.",
    ),
    Option(
        "alt5",
        "Alt. 5",
        PStarRule("step", ((0.0, 0.35), (0.75, 0.40), (1.0, 0.45))),
        "The middle P* and the step at 100% are inferred.",
    ),
    Option(
        "alt6",
        "Alt. 6",
        PStarRule("linear", ((0.1, 0.0), (1.0, 0.40), (1.5, 0.49))),
        "The point at 100% and the top at 150% are inferred.",
    ),
    Option(
        "alt7",
        "Alt. 7",
        PStarRule("linear", ((0.3, 0.0), (1.0, 0.40))),
        "The top at 100% is inferred.",
    ),
    Option(
        "alt8",
        "Alt. 8",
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

# Before 2020, a stock of atypical life history had a lower top to the ramp of `alt1`.
ATYPICAL = {
    OPTIONS[0]: Option(
        "alt1_atypical",
        "Alt. 1, atypical life history (policy before 2020)",
        PStarRule("linear", ((0.1, 0.0), (1.0, 0.35))),
    )
}
# The guided example's rules, and the number of its future, whose errors are of a usual size.
CAUTIOUS, BOLD, EXAMPLE_FUTURE = OPTIONS[6], OPTIONS[3], 3
