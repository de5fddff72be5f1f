"""A workshop's rooms: what phones send, and what the shared screen makes of it."""
