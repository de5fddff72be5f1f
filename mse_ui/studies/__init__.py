"""A folder for each study, with its own views, editor and wording."""
