"""Images and tables that leave the page. Each carries its settings, seed and versions."""
