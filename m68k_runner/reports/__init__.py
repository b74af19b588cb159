"""Where the bytes and the cycles go: the figures, and their text, JSON and HTML."""
