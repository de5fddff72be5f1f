"""From an assessment to catch limits: a projection, a rule, and constraints on its ABC."""
