"""The packer's inner loops. All but `tables.py` are compiled: see docs/internals/compiled-code.md.

A *price* is a number of bits, times `BIT`.
"""
