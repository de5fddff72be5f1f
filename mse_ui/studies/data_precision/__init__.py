"""The views that are the data-precision study's own."""
