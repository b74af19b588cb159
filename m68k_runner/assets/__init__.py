"""Images and WADs in, `incbin` data out; docs/textures.md gives the formats."""
