"""Adds up the test cases of a run, for the last line of ./run test.

Usage: tally.py MESON_TESTLOG_JSON [EXIT_STATUS LOG]...

Exits with 1 if a case failed or none ran.
"""

import collections
import json
import pathlib
import re
import sys


def count_cases(output, succeeded):
    """The cases in one program's output, be it cmocka's or unittest's."""
    counts = collections.Counter(
        passed=len(re.findall(r"(?m)^\[ +OK \] ", output)),
        failed=sum(map(int, re.findall(r"(?m)^\[ +FAILED +\] (\d+) test", output))))
    for ran, details in re.findall(r"(?m)^Ran (\d+) tests? in .*\n\n(.*)", output):
        faults = sum(map(int, re.findall(r"(?:failures|errors)=(\d+)", details)))
        skipped = sum(map(int, re.findall(r"skipped=(\d+)", details)))
        counts.update(passed=max(int(ran) - faults - skipped, 0), failed=faults, skipped=skipped)
    if not succeeded:  # a crash or a sanitizer's report names no case
        counts["failed"] = max(counts["failed"], 1)
    elif not any(counts.values()):
        counts["passed"] = 1
    return counts


def main(meson_log, *suites):
    total = collections.Counter()
    meson_log = pathlib.Path(meson_log)
    for line in meson_log.read_text().splitlines() if meson_log.exists() else []:
        test = json.loads(line)
        total += count_cases(test["stdout"] + test.get("stderr", ""), test["result"] == "OK")
    for status, log in zip(suites[::2], suites[1::2]):
        total += count_cases(pathlib.Path(log).read_text(errors="replace"), status == "0")
    skipped = f", {total['skipped']} skipped" if total["skipped"] else ""
    print(f"{total['passed']} passed, {total['failed']} failed{skipped}")
    return 1 if total["failed"] or not total["passed"] else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
