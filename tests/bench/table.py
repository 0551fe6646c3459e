"""Rounds, ratios and the printed table."""

import statistics

UNITS = {"/s": (1, ",.0f"), "ms": (1000, ",.2f"), "KiB": (1, ",.0f"), "wake-ups": (1, ".0f")}
verdicts = []


def alternate(rounds, **sides):
    """Calls each side once a round, in an order that reverses. Returns each side's results."""
    results = {name: [] for name in sides}
    for number in range(rounds):
        for name in reversed(sides) if number % 2 else sides:
            results[name].append(sides[name]())
    return results.values()


def percentile_99(samples):
    return sorted(samples)[(99 * len(samples) + 99) // 100 - 1]


def figure(samples, unit):
    scale, layout = UNITS[unit]
    return f"{statistics.median(samples) * scale:{layout}} {unit}"


def print_row(*cells):
    widths = (42, 14, 36, 26, 20, 7)
    print("|", " | ".join(cell.ljust(width) for cell, width in zip(cells, widths)), "|", flush=True)


def print_heading():
    print_row("Work", "shackd", "Compared with", "Ratio (least to most)", "Target", "Reached")
    print_row(*["---"] * 6)


def report(work, ours, other="", ratio="", target="", reached=None):
    if reached is not None:
        verdicts.append(reached)
    print_row(work, ours, other, ratio, target, {True: "yes", False: "NO", None: ""}[reached])


def compare(work, unit, ours, other, theirs, at_least=None, at_most=None, shorter=None, floor=None):
    """One row. The verdict goes by the median of the rounds' ratios, before any rounding."""
    ratios = [b / a if shorter else a / b for a, b in zip(ours, theirs)]
    ratio = statistics.median(ratios)
    if shorter:
        target, reached = f"{shorter}x shorter", ratio >= shorter
    elif at_least:
        target, reached = f"at least {at_least}x", ratio >= at_least
    elif at_most:
        target, reached = f"at most {at_most}x", ratio <= at_most
    else:
        target, reached = "", None
    if floor:
        target += f", or {floor * 1000:g} ms"
        reached = reached or statistics.median(ours) <= floor
    digits = 0 if ratio >= 100 else 2
    spread = f"{ratio:.{digits}f}x ({min(ratios):.{digits}f} to {max(ratios):.{digits}f})"
    report(work, figure(ours, unit), f"{other}: {figure(theirs, unit)}", spread, target, reached)
