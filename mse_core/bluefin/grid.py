"""The grid of operating models, with the weights of ICCAT's trial specifications (2021)."""

RECRUITMENT = {"1": 0.4, "2": 0.4, "3": 0.2}
BIOLOGY = {"A": 0.5, "B": 0.5}
SCALE = {"--": 0.3, "-+": 0.3, "+-": 0.15, "++": 0.25}  # the first sign is the West's
# Mean spawning biomass in the East and in the West, over the years of the 2017 assessment.
SCALE_TARGETS = {"--": (200e3, 15e3), "-+": (400e3, 15e3), "+-": (200e3, 50e3), "++": (400e3, 50e3)}


def fit_name(recruitment: str, biology: str, scale: str) -> str:
    return f"{'2' if recruitment == '2' else '1'} {biology} {scale}"
