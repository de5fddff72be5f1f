"""The Mid-Atlantic Council's ABC control rules (Wiedenmann 2019)."""
