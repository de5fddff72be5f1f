"""Recreational rules for summer flounder (Fay 2022)."""
