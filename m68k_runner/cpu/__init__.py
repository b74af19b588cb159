"""The 68020 engines, behind one narrow interface."""
