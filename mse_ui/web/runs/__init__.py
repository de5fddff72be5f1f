"""Long runs: a Dash background callback, over a fair queue and a pool of warm workers."""
