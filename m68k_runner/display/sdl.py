"""pygame, imported without its greeting."""

import os
import warnings

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
with warnings.catch_warnings(action="ignore"):  # pygame 2.6 imports the deprecated pkg_resources
    import pygame

__all__ = ["pygame"]
