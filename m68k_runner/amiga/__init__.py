"""The machine that an intro sees: memory, routines, time and faults."""
