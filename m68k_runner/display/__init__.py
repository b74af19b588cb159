"""Frames on their way out: the window and recordings."""
