"""A statistical catch-at-age model, fitted by penalised maximum likelihood."""
