"""The command `size --packed`."""

import json
import sys
from argparse import Namespace

from m68k_runner.cli import shipping
from m68k_runner.cli.machine_choice import MachineChoice
from m68k_runner.cli.output import say
from m68k_runner.export.packing import packer
from m68k_runner.files.writing import write_whole
from m68k_runner.messages.diagnostics import Diagnostic, Place
from m68k_runner.messages.plurals import counted
from m68k_runner.program.disk import BOOT_BLOCK_BYTES
from m68k_runner.reports import packed_page, packed_sizes

_IN_DOUBT = 1.04  # the full search seldom gains more than this on an estimate


def fits_the_budget(arguments: Namespace) -> bool:
    """Print the report. An estimate that is just over the budget is not trusted."""
    choice = MachineChoice(arguments)
    program = shipping.load(arguments, choice)
    job, seconds = shipping.job_for(arguments, choice, program), arguments.unpack_seconds
    budget = arguments.budget or (BOOT_BLOCK_BYTES if job.is_boot_block else program.budget)
    packed = None if arguments.exact else packer.estimate(job, seconds)
    if packed is None or budget < packed.size <= _IN_DOUBT * budget:
        packed = shipping.pack(job, seconds)

    costs = packed_sizes.Costs(program, packed)
    title = f"{arguments.intro}: {packed_sizes.against_budget(packed, budget)}"
    if arguments.output:
        write_whole(arguments.output, packed_page.render(title, costs).encode())
    if arguments.json:
        print(json.dumps(costs.as_json(budget)))
    else:
        parts = [title if arguments.brief else f"{title}\n{packed_sizes.summary(packed)}"]
        parts += [] if arguments.brief else [costs.routine_table()]
        parts += [costs.line_table()] if arguments.lines else []
        say("\n\n".join(parts + ([f"{arguments.output}: written"] if arguments.output else [])))
    if packed.size > budget:
        excess = counted(packed.size - budget, "byte")
        text = f"the packed file is {excess} over its budget of {budget}"
        print(Diagnostic("error", text, Place(program.file)), file=sys.stderr)
    return packed.size <= budget
