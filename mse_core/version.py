"""The product's version. Each study has a model version of its own."""

__version__ = "0.1.0"
