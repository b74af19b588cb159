"""The custom chips and the CIAs, as far as a CPU-drawn intro uses them.

$dff002  DMACONR    $dff004  VPOSR, VHPOSR    $dff00c  JOY1DAT    $dff01e  INTREQR
$dff096  DMACON     $dff09a  INTENA, INTREQ   $dff0a0  Paula      $bfe001  the buttons
"""

from collections.abc import Callable

from m68k_runner.amiga import paula
from m68k_runner.amiga.chip_names import UNEMULATED
from m68k_runner.amiga.memory_map import CHIP, CIAS, CUSTOM, MemoryMap
from m68k_runner.amiga.timing import Clock
from m68k_runner.cpu.interface import Cpu

_DMACONR, _VPOSR, _VHPOSR, _JOY1DAT, _POTGOR, _INTENAR, _INTREQR = 2, 4, 6, 0xC, 0x16, 0x1C, 0x1E
_POTGO, _DMACON, _INTENA, _INTREQ, _ADKCON, _NO_OP = 0x34, 0x96, 0x9A, 0x9C, 0x9E, 0x1FE
_AUDIO = range(0xA0, 0xE0)
_CIAA_PRA = 0xBFE001

_SET = 0x8000  # in DMACON, INTENA, INTREQ and ADKCON: set the other bits, rather than clear them
_DMA_MASTER, _DMA_AUDIO = 0x200, 0xF
_INT_VBLANK, _INT_AUDIO_0 = 0x20, 0x80
_LONG_FRAME_AGA_PAL = 0xA300  # the high byte of VPOSR
_FILTER_OFF = 0x02


class Chips:
    """The registers. `warn` gets a topic, to be heard of once, and a text."""

    def __init__(
        self, cpu: Cpu, memory: MemoryMap, clock: Clock, warn: Callable[[str, str], None]
    ) -> None:
        self.held: frozenset[str] = frozenset()
        """Which of `convention.CONTROLS` are pressed."""
        self.reads = self.beam_reads = 0
        self._cpu, self._memory, self._clock, self._warn = cpu, memory, clock, warn
        self._paula = paula.Paula(self._fetch_samples, self._block_started)
        self._switches = {_DMACON: _DMA_MASTER, _INTENA: 0, _INTREQ: 0}
        self._filter = _FILTER_OFF
        self._samples_fed = 0
        self.timed = False
        """False during Init, in which no time passes for the sound."""

    def read(self, address: int, size: int) -> int:
        """See `Host.read_device`."""
        self.reads += 1
        if address in CIAS:
            return int.from_bytes(map(self._read_cia, range(address, address + size)))
        first = address - CUSTOM.start
        offsets = range(first & ~1, first + size, 2)
        beam = self._read_beam() if _VPOSR in offsets or _VHPOSR in offsets else {}
        words = (beam[offset] if offset in beam else self._read_word(offset) for offset in offsets)
        return int.from_bytes(b"".join(word.to_bytes(2) for word in words)[first & 1 :][:size])

    def write(self, address: int, size: int, value: int) -> None:
        """See `Host.write_device`."""
        if address in CIAS:
            self._write_cia(address, value)
            return
        offset = address - CUSTOM.start & ~1
        if size == 4:
            self._write_word(offset, value >> 16)
            self._write_word(offset + 2, value & 0xFFFF)
        else:  # the CPU puts a byte on both halves of the bus
            self._write_word(offset, value * 0x101 if size == 1 else value)

    def finish_period(self) -> tuple[paula.Run, ...]:
        """Move on to the next VBlank, and hand over the sound since the last."""
        self._switches[_INTREQ] |= _INT_VBLANK
        return self._paula.finish_period()

    def _read_beam(self) -> dict[int, int]:
        self.beam_reads += 1
        line, position = self._clock.read_beam()
        return {_VPOSR: _LONG_FRAME_AGA_PAL | line >> 8, _VHPOSR: (line & 0xFF) << 8 | position}

    def _read_word(self, offset: int) -> int:
        if offset == _JOY1DAT:
            up, down, left, right = (way in self.held for way in ("up", "down", "left", "right"))
            return left << 9 | (up ^ left) << 8 | right << 1 | (down ^ right)
        if offset == _POTGOR:
            return 0x5500  # no second or third button is pressed
        if offset == _INTREQR:
            self._catch_up()
        switch = {_DMACONR: _DMACON, _INTENAR: _INTENA, _INTREQR: _INTREQ}.get(offset)
        return self._switches[switch] if switch else 0

    def _write_word(self, offset: int, value: int) -> None:
        if offset in self._switches:
            self._catch_up()
            self._switch(offset, value)
        elif offset in _AUDIO and offset not in UNEMULATED:
            self._catch_up()
            self._paula.write(*divmod(offset - _AUDIO.start, 0x10), value)
        elif offset in _AUDIO and not self._feeds_a_channel(offset):
            pass
        elif offset == _ADKCON and not (value & _SET and value & 0xFF):
            pass  # this switches no modulation on
        elif offset not in (_POTGO, _NO_OP):
            name, part = UNEMULATED.get(offset, ("a custom register", "this register"))
            cure = "; use SetPalette" if name.startswith("COLOR") else ""
            where = f"{name} (${CUSTOM.start + offset:06x})"
            self._warn(part, f"the write to {where} does nothing: {part} is not emulated{cure}")

    def _feeds_a_channel(self, offset: int) -> bool:
        """A long write to AUDxVOL spills into AUDxDAT. To play by hand takes many, with DMA off."""
        self._samples_fed += not self._switches[_DMACON] >> (offset - _AUDIO.start) // 0x10 & 1
        return self._samples_fed > 100

    def _switch(self, offset: int, value: int) -> None:
        bits = value & (0x7FF if offset == _DMACON else ~_SET)  # the blitter never reads as busy
        old = self._switches[offset]
        new = self._switches[offset] = old | bits if value & _SET else old & ~bits
        if offset == _DMACON:
            self._paula.set_dma(new & _DMA_AUDIO if new & _DMA_MASTER else 0)

    def _read_cia(self, address: int) -> int:
        if address == _CIAA_PRA:
            fire, mouse = ("fire" not in self.held), ("mouse" not in self.held)
            return fire << 7 | mouse << 6 | 0x3C | self._filter
        if address != _CIAA_PRA - 1:  # a word read of the buttons includes this byte
            self._warn_of_cia(f"${address:06x} always reads 0")
        return 0

    def _write_cia(self, address: int, value: int) -> None:
        if address == _CIAA_PRA:
            self._filter = value & _FILTER_OFF
        else:
            self._warn_of_cia(f"the write to ${address:06x} does nothing")

    def _warn_of_cia(self, what: str) -> None:
        self._warn("CIA", f"{what}: the CIAs' timers, keyboard and ports are not emulated")

    def _catch_up(self) -> None:
        if self.timed:
            self._paula.play_until(int(self._clock.phase * paula.VBLANK_TIME))

    def _block_started(self, channel: int) -> None:
        self._switches[_INTREQ] |= _INT_AUDIO_0 << channel
        if (pointer := self._paula.pointer(channel)) not in CHIP:
            self._warn(
                "samples",
                f"sound channel {channel} plays from ${pointer:08x}, but a real Paula reads only "
                "chip RAM; put the samples into a data_c or bss_c section",
            )

    def _fetch_samples(self, address: int, size: int) -> bytes:
        return self._cpu.read(address, size) if self._memory.is_ram(address, size) else bytes(size)
