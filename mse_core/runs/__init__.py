"""From a comparison to results: precomputed, cached, or simulated block by block."""
