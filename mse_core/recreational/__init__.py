"""Summer flounder by age, length and sex, with anglers who respond to the rules (Fay 2022)."""
