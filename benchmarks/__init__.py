"""Speed measurements. Run them all with `python -m benchmarks`, on an otherwise idle machine."""
