"""The views of the bluefin study."""
