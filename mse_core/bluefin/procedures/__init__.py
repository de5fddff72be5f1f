"""The management procedures, after ICCAT's mathematical descriptions of 2021."""
