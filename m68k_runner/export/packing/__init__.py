"""Makes the smallest file that unpacks itself. docs/internals/packing.md explains how.

    hunks -> merging -> blob -> light or strong -> unpacker -> check

`packer.py` takes these steps. The 68k side is in asm/unpack.
"""
