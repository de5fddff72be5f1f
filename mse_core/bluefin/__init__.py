"""Two mixing stocks of Atlantic bluefin tuna. An illustrative model, and not ICCAT's."""
