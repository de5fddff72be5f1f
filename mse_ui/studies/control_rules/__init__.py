"""What the ABC control rules study adds to the shared page."""
