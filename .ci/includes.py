"""Checks that includes are written from the project's root and point one way.

Usage: includes.py FILE...
"""

import pathlib
import re
import sys

# A layer may use itself and those before it. What is left of daemon/ is its programs.
STACK = ["protocol/", "backends/", "daemon/io/", "daemon/config/", "daemon/station/",
         "daemon/net/", "daemon/"]
MAY_USE = {layer: STACK[:index + 1] for index, layer in enumerate(STACK)}
MAY_USE["clients/"] = ["protocol/", "clients/"]
MAY_USE["tests/"] = [*MAY_USE, "tests/"]

# These layers do no I/O, which is what lets them run on a virtual clock.
PURE = ["protocol/", "backends/"]
IO_HEADERS = ["uv.h", "gpiod.h", "libserialport.h", "ini.h", "unistd.h", "fcntl.h", "sys/socket.h"]


def layer_of(path):
    return next((layer for layer in MAY_USE if path.startswith(layer)), None)


def fault_of(layer, bracket, header):
    if bracket == "<":
        return f"{layer} does no I/O" if layer in PURE and header in IO_HEADERS else None
    if layer_of(header) is None or ".." in header:
        return "write the path from the project's root"
    if layer_of(header) not in MAY_USE[layer]:
        return f"{layer} may use only {', '.join(MAY_USE[layer])}"
    return None


def faults_in(path):
    for number, line in enumerate(pathlib.Path(path).read_text().splitlines(), 1):
        include = re.match(r'\s*#\s*include\s*([<"])(.*?)[>"]', line)
        if include and (fault := fault_of(layer_of(path), *include.groups())):
            yield f"{path}:{number}: includes {include[2]}: {fault}"


if __name__ == "__main__":
    sys.exit("\n".join(fault for path in sys.argv[1:] for fault in faults_in(path)) or 0)
