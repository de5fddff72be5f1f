"""What the numba models are written with: vector lanes, and a safely cached compiler."""
