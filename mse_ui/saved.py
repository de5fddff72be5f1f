"""The released name of `mse_ui.address.saved`."""

from mse_ui.address.saved import *  # noqa: F403
