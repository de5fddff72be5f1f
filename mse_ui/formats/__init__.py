"""Writers of CSV and Excel files, which know nothing of what the rows mean."""
