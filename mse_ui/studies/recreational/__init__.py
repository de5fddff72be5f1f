"""The views that are the recreational study's own."""
