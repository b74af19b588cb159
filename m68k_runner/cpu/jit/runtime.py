"""wasmtime's side: the memory, a table of translated functions, and a loop that chains them."""

from contextlib import suppress

import wasmtime

from m68k_runner.cpu.interface import PAGE
from m68k_runner.cpu.jit.memory import EXIT, FUEL, PC, STUCK, Layout, Memory

CAPACITY = 4096
"""Functions. wasmtime frees them only all together, with their store."""
LABELS = 0x10000
"""An entry in `Memory.entries` is a function's number times this, plus its label."""

_IMPORTS = '(import "" "memory" (memory 1)) (import "" "table" (table 1 funcref))'
_DISPATCHER = """
(module {imports}
  (type $region (func (param i32) (result i32)))
  (func (export "run") (local $pc i32) (local $entry i32)
    (local.set $pc (i32.load (i32.const {pc})))
    (block $done (loop $next
      (br_if $done (i32.ge_u (i32.rotr (local.get $pc) (i32.const 1)) (i32.const {words})))
      (local.set $entry (i32.load offset={entries} (i32.shl (local.get $pc) (i32.const 1))))
      (br_if $done (i32.eqz (local.get $entry)))
      (local.set $pc (call_indirect (type $region)
        (i32.rem_u (local.get $entry) (i32.const {labels}))
        (i32.div_u (local.get $entry) (i32.const {labels}))))
      (br_if $done (i32.ge_u (i32.load (i32.const {exit})) (i32.const {stuck})))
      (br_if $next (i32.gt_s (i32.load (i32.const {fuel})) (i32.const 0)))))
    (i32.store (i32.const {pc}) (local.get $pc))))
"""


class Runtime:
    """One store. Its memory starts as zeros, and never moves."""

    def __init__(self, layout: Layout) -> None:
        self.functions = 0
        self._engine = _engine()
        self._store = store = wasmtime.Store(self._engine)
        pages = layout.size // PAGE
        memory = wasmtime.Memory(store, wasmtime.MemoryType(wasmtime.Limits(pages, pages)))
        kind = wasmtime.TableType(wasmtime.ValType.funcref(), wasmtime.Limits(CAPACITY + 1, None))
        self._imports = memory, wasmtime.Table(store, kind, None)
        self.memory = Memory(layout, memoryview(memory.get_buffer_ptr(store)).cast("B"))
        numbers = {"words": layout.top // 2, "entries": layout.entries, "labels": LABELS, "pc": PC}
        text = _DISPATCHER.format(imports=_IMPORTS, exit=EXIT, stuck=STUCK, fuel=FUEL, **numbers)
        run = self._instantiate(text).exports(store)["run"]
        assert isinstance(run, wasmtime.Func)
        self._run = run

    def add(self, function: str) -> int:
        """Compile a `func` named $region, and give its number."""
        self.functions += 1
        place = f"(elem (i32.const {self.functions}) func $region)"
        self._instantiate(f"(module {_IMPORTS} {place} {function})")
        return self.functions

    def run(self, address: int) -> int:
        """From an entry on, until fuel or translations run out. Gives the address that is next."""
        state = self.memory.state
        state[PC // 4] = address  # wasmtime takes longer to pass an argument than to call
        self._run(self._store)
        return state[PC // 4]

    def close(self) -> None:
        """Free it all. `memory` must not be used after this."""
        self._store.close()

    def _instantiate(self, text: str) -> wasmtime.Instance:
        return wasmtime.Instance(self._store, wasmtime.Module(self._engine, text), self._imports)


def _engine() -> wasmtime.Engine:
    config = wasmtime.Config()
    config.parallel_compilation = False  # there is one function at a time
    with suppress(AttributeError):
        wasmtime._ffi.wasmtime_config_wasm_branch_hinting_set(config.ptr(), True)
    return wasmtime.Engine(config)
