"""The `mse` command."""
