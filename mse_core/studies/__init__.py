"""Studies, comparisons and results: the shape that every evaluation shares."""
