"""From an assessment to catch limits, in three stages: projection, rule and constraints."""
