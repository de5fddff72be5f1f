"""Views for deciding, which open from the Tools menu."""
