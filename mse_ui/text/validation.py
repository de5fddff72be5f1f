"""Agreement with published results, in words. The terminal and the methods page both print this."""

import math
from collections.abc import Sequence

from mse_core.analysis.validation import PublishedScore, agreement
from mse_ui.text.numbers import MINUS, scale_of

SENTENCES = (
    "Median rank correlation across options, row by row: {:.3f}.",
    "Differences from the baseline with the published sign: {:.1%}.",
    "Mean gap in probabilities: {:.3f}.",
)


def agreement_lines(rows: Sequence[PublishedScore]) -> list[str]:
    pairs = zip(SENTENCES, agreement(rows), strict=True)
    return [
        sentence.format(value).replace("-", MINUS)
        for sentence, value in pairs
        if not math.isnan(value)
    ]


def rank_text(row: PublishedScore) -> str:
    if not row.comparable:
        return "not comparable"
    return "" if math.isnan(row.rank_correlation) else f"{row.rank_correlation:.2f}"


def cells_of(row: PublishedScore, option_id: str) -> tuple[str, str, str]:
    """The published value, this product's, and its error; blank if none is published."""
    if option_id not in row.published:
        return "", "", ""
    scale, ours = scale_of(row.metric.unit), row.simulated[option_id]
    theirs = f"{row.published[option_id] * scale.factor:,.8g}{scale.suffix}"
    return theirs, scale.one(ours), scale.error(ours)
