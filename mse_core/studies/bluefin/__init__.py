"""Candidate management procedures for Atlantic bluefin tuna (ICCAT 2021)."""
