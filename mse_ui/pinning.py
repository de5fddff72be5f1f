"""The released name of `mse_ui.address.pinning`."""

from mse_ui.address.pinning import *  # noqa: F403
