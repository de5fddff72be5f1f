"""The catch limits memo: what it is asked, what follows, and how it is laid out."""
