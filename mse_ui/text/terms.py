"""The abbreviations that results use, spelt out."""

import re

TERMS = {
    "ABC": "Acceptable biological catch: the catch limit that the scientific committee advises.",
    "OFL": "Overfishing limit: the catch above which there is overfishing, as assessed.",
    "P*": "The accepted chance that the ABC is above the true overfishing limit.",
    "CV": "Coefficient of variation: how uncertain the OFL is taken to be.",
    "MSY": "Maximum sustainable yield: the largest catch that can be taken year after year.",
    "Bmsy": "The target for the weight of spawning fish. Below half of it, a stock is overfished.",
    "Fmsy": "The limit on the fishing rate, F. Fishing above it is overfishing.",
    "TAC": "Total allowable catch: the catch limit for an area.",
    "PSE": "Percent standard error: how imprecise an estimate is.",
    "MRIP": "Marine Recreational Information Program: the survey of anglers' catch.",
    "ICCAT": "International Commission for the Conservation of Atlantic Tunas.",
}


def terms_in(text: str) -> dict[str, str]:
    return {
        t: meaning
        for t, meaning in TERMS.items()
        if re.search(rf"\b{re.escape(t)}(?![a-z]{{2}})", text)
    }
