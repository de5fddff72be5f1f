"""The views of a comparison, each written once for every study."""
