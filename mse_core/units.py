"""The units of weight. The models work in metric tons."""

KILOGRAMS_PER_POUND = 0.45359237
PER_METRIC_TON = {"t": 1.0, "mlb": 1e3 / KILOGRAMS_PER_POUND / 1e6}
