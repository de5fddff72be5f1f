"""The briefing: views as a document, in HTML, Word or Excel."""
