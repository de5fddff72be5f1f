"""Numbers and sentences, as the page, the briefing and the terminal all print them."""
