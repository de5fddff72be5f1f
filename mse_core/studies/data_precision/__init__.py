"""How imprecise can recreational catch estimates be (the ACCSP workshop's model report)."""
