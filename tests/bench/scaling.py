"""The daemon's processor time and peak memory for a job, and for ten times that job."""

import itertools
from functools import partial

from stage import Stage, harness
from table import alternate, compare


def radios(count, **polling):
    """The four kinds in turn, simulated. `polling` goes to those that poll."""
    kinds = itertools.cycle([("ft757gx", {"cat": "kenwood", **polling}), ("ic255a", polling),
                             ("fe5680a", polling), ("fs5000", {})])
    return "".join(harness.radio(f"r{number}", model, simulate="yes", **settings)
                   for number, (model, settings) in zip(range(count), kinds))


def many_radios(stage, count):
    return stage.shackd(radios(count)), 0


def many_clients(stage, count):
    shackd = stage.shackd(harness.STOCK)
    before = shackd.cpu_seconds()
    for _ in range(count):
        stage.client(shackd).ask("f")
    return shackd, before


def one_call(stage, radio, method, **params):
    shackd = stage.shackd(radio)
    before = shackd.cpu_seconds()
    stage.json(shackd).call(method, **params)
    return shackd, before


def many_memories(stage, count):
    rows = "".join(f"{n},Channel {n},{14 + n / 1e5:.6f},USB\n" for n in range(count))
    return one_call(stage, harness.STOCK, "import_memories",
                    csv="Location,Name,Frequency,Mode\n" + rows)


def long_pattern(stage, count):
    return one_call(stage, harness.radio("rb", "fe5680a", simulate="yes"), "start_pattern",
                    script="1\n1\n" + "78" * (count // 2), hz=10140000)


def cost(job, size):
    with Stage() as stage:
        shackd, before = job(stage, size)
        return shackd.cpu_seconds() - before, shackd.peak_kib()


def scaling(_):
    for work, job, usual in (("Starting {:,} radios", many_radios, 4),
                             ("Serving {:,} new clients", many_clients, 100),
                             ("Importing {:,} memories", many_memories, 1000),
                             ("Starting a pattern of {:,} steps", long_pattern, 10000)):
        large, small = alternate(5, large=partial(cost, job, 10 * usual),
                                 small=partial(cost, job, usual))
        for column, name, unit in ((0, work.format(10 * usual), "ms"), (1, "  Peak memory", "KiB")):
            compare(name, unit, [each[column] for each in large], f"{usual:,}",
                    [each[column] for each in small], at_most=10)
