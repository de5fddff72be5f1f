"""The views that are the life-histories study's own."""
