"""Projecting an assessed stock as a Science Center does, for OFLs, ABCs and rebuilding times."""
