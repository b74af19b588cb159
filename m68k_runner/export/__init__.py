"""From a `Program` to what a real Amiga runs: an executable, or a disk that boots it."""
