"""From results to statements about them: summaries, paired differences and rankings."""
