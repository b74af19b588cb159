"""The modules that are compiled together into one extension."""

NAME = "m68k_runner.machines.a500._core"
_CHIPS = (
    "words mistakes beam observer memory schedule interrupts sprites playfields "
    "shifters pictures pixel_notes denise "
    "bitplane_dma sprite_dma blitter_logic blitter copper sound_filter sound_output audio cia "
    "keyboard mfm drive disk_controller serial_port agnus registers"
)
_CPU = (
    "sizes flags cpu memory addressing exceptions alu data_movement move_multiple arithmetic "
    "multiprecision multiply_divide shift_rotate bit_manipulation program_control system_control "
    "execute"
)
_PACKER = "prices match_finder parser mixer encoder predictor"
MODULES = (
    *(f"m68k_runner.chips.ocs.{name}" for name in _CHIPS.split()),
    "m68k_runner.machines.a500.system_bus",
    *(f"m68k_runner.cpu.m68000.{name}" for name in _CPU.split()),
    "m68k_runner.machines.a500.stopper",
    "m68k_runner.machines.a500.board",
    "m68k_runner.machines.chunky.sound_dma",
    "m68k_runner.machines.a500.boot_watch",
    *(f"m68k_runner.export.packing.coding.{name}" for name in _PACKER.split()),
)
STAND_INS = {"Bus": "SystemBus"}
"""For each protocol, the one class that implements it there."""
