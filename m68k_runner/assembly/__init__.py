"""From source text to a `Program`: reading sources, and finding and driving vasm."""
