"""The dashboard: its shell, settings, callbacks and jobs."""
