"""The age-structured closed loop. Start reading at `cycle.py`; docs/model.md has the symbols."""
