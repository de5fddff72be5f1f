"""A stock as people see it: its fact sheet, and its spreadsheet."""
