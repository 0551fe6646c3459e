"""Measures shackd, Hamlib's rigctld and the limit side by side. docs/performance.md says how."""

import argparse
import itertools
import os
import random
import resource
import signal
import socket
import ssl
import statistics
import sys
import threading
import time
from functools import partial

import scaling
from stage import TOOLS, Stage, harness, numbers_from
from table import alternate, compare, figure, percentile_99, print_heading, report, verdicts

ROUNDS = 3
GET_STATE = '{"id":1,"method":"get_state"}'
POLLERS, POLLS_A_SECOND = 200, 2000
BYTE_TIME = 11 / 4800
frequencies = itertools.count(14000010, 10)


def reads(stage):
    shackd, rigctld = stage.shackd(harness.FTPLUS), stage.rigctld("-m", 1)
    limit = stage.limit("fixed_line")
    for clients in (1, 16, 200):
        busy = []

        def rate(port, request="f"):
            replies, _, share = numbers_from(stage.load(port, clients, 0.3, request=request))
            busy.extend([share] if port == limit.port else [])
            return replies

        best, ours, json, theirs = alternate(
            7, best=partial(rate, limit.port), ours=partial(rate, shackd.port),
            json=partial(rate, shackd.json_port, GET_STATE), theirs=partial(rate, rigctld.port))
        work = f"Reads, {clients} client{'s' * (clients > 1)}"
        compare(work, "/s", ours, "rigctld -m 1", theirs, at_least=5 if clients == 16 else None)
        compare("", "/s", ours, "fixed line", best, at_least=0.85)
        compare("  JSON get_state", "/s", json, "its rigctld reads", ours, at_least=0.5)
        report("  Load generator, on the fixed line", "",
               f"{statistics.median(busy):.0%} of a core")


def both_on_ftplus(stage, measure, **options):
    return alternate(ROUNDS, **{program: partial(measure, stage.on_ftplus(program, **options))
                                for program in ("shackd", "rigctld")})


def wait(stage):
    def worst(server):
        tuner, reader = stage.client(server), stage.load(server.port, 1, 1.5, rate=100)
        while reader.popen.poll() is None:
            tuner.set(f"F {next(frequencies)}")
        return numbers_from(reader)[1]

    ours, theirs = both_on_ftplus(stage, worst)
    compare("Worst read while another client tunes", "ms", ours, "rigctld", theirs, shorter=100)
    limit = stage.limit("fixed_line")
    best = [numbers_from(stage.load(limit.port, 1, 1.5, rate=100))[1] for _ in range(ROUNDS)]
    compare("", "ms", ours, "fixed line", best)


def knob(stage):
    def lag(server):
        client, start, shown = stage.client(server), time.monotonic(), server.radio.lines
        steps = random.randrange(48, 53)  # so that the last falls anywhere in a command
        for step in range(steps):
            time.sleep(max(0, start + step / 50 - time.monotonic()))
            hz, sent = next(frequencies), time.monotonic()
            client.send(f"F {hz}\n")
        line = server.radio.wait_for_line(f"^freq={hz} .*")[0]
        for _ in range(steps):
            client.read_line()
        return shown.times[shown.index(line)] - sent

    ours, theirs = both_on_ftplus(stage, lag)
    compare("Lag after a knob spin", "ms", ours, "rigctld", theirs, shorter=5)
    command = 2 * len("FA00014074000;") * BYTE_TIME  # and the same in reply
    compare("", "ms", ours, "one confirmed tuning", [command] * ROUNDS, at_most=2)


def ptt(stage):
    def delays(server):
        client, samples = stage.client(server), ([], [])
        pollers = stage.load(server.port, POLLERS, 120, POLLS_A_SECOND)
        for on in (1, 0) * 50:
            time.sleep(random.uniform(0, 0.02))
            sent = time.monotonic()
            client.set(f"T {on}")
            changes = harness.wait_for("RTS to change", lambda: server.probed("rts", sent))
            samples[on].append(changes[0] - sent)
        pollers.kill()
        return [percentile_99(each) for each in samples]

    ours, theirs = both_on_ftplus(stage, delays, probe=True)
    for on, work in ((1, "Request to PTT line"), (0, "Request to unkey")):
        compare(f"{work}, 99th percentile", "ms", [each[on] for each in ours], "rigctld",
                [each[on] for each in theirs], shorter=10)


def push(stage):
    shackd = stage.shackd(harness.STOCK)

    def spread(subscribers, server=None):
        port = (server or stage.limit("broadcast")).json_port
        process = stage.start(TOOLS / "fan_out", port, subscribers, 40)
        return statistics.median(numbers_from(process))

    many, few, bare_many, bare_few = alternate(
        5, many=partial(spread, 1000, shackd), few=partial(spread, 100, shackd),
        bare_many=partial(spread, 1000), bare_few=partial(spread, 100))
    compare("One change to 1,000 subscribers", "ms", many, "100 subscribers", few, at_most=10)
    compare("", "ms", many, "bare writes to 1,000", bare_many)
    compare("  The bare writes themselves", "ms", bare_many, "100 subscribers", bare_few)


def shake_hands(port, done, handshakes):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    while not done.wait(0.043):
        with context.wrap_socket(socket.create_connection((harness.HOST, port), 10)):
            handshakes.append(time.monotonic())


def lateness(times, due):
    """The 99th percentile, counted from the most punctual edge, and the drift."""
    late = [at - when for at, when in zip(times, due)]
    quarter = len(late) // 4
    return percentile_99(late) - min(late), abs(min(late[-quarter:]) - min(late[:quarter]))


def edges(stage):
    pem, web_port = stage.folder() / "web.pem", harness.free_port()
    harness.run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                "-nodes", "-subj", "/CN=localhost", "-keyout", pem, "-out", pem, check=True)
    rubidium = harness.radio("rb", "fe5680a", device=stage.simulator("fe5680a").link)
    shackd = stage.on_ftplus("shackd", rubidium, probe=True, web_port=web_port, web_certificate=pem)
    client, done, handshakes = stage.json(shackd), threading.Event(), []
    stage.load(shackd.port, POLLERS, 120, POLLS_A_SECOND)
    visitor = threading.Thread(target=shake_hands, args=(web_port, done, handshakes))
    visitor.start()
    stage.callback(visitor.join)
    stage.callback(done.set)
    dits = [0.024 * (12 * figure + edge) for figure in range(20) for edge in range(10)]

    def one_round():
        start, ticker = time.monotonic(), stage.start(TOOLS / "ticker", 29, 200)
        client.call("start_pattern", radio="rb", script="0.05\n1\n78\n", hz=10140000)
        client.call("send_morse", radio="hf", text="5" * 20, wpm=50)
        client.call("wait_morse", radio="hf")
        words, keyings = shackd.probed("word", start)[1:], shackd.probed("dtr", start)
        client.call("stop", radio="rb")
        assert len(keyings) == len(dits) and len(words) > 100 and visitor.is_alive()
        return (lateness(words, itertools.count(0, 0.05)), lateness(keyings, dits),
                lateness([ns / 1e9 for ns in numbers_from(ticker)], itertools.count(0, 0.029)))

    pattern, morse, bare = zip(*(one_round() for _ in range(ROUNDS)))
    for work, results in (("Pattern", pattern), ("Morse", morse)):
        late, drift = zip(*results)
        compare(f"{work} edges, 99th percentile", "ms", late, "bare timerfd",
                [each[0] for each in bare], at_most=2, floor=0.001)
        report("  Drift over a round", figure(drift, "ms"),
               "bare timerfd: " + figure([each[1] for each in bare], "ms"), "",
               "none (under 0.1 ms)", statistics.median(drift) < 0.0001)
    rate = len(handshakes) / (handshakes[-1] - handshakes[0])
    report("  TLS handshakes meanwhile", figure([rate], "/s"))


def ic255a(stage):
    channels = itertools.count(144000000, 5000)
    handshakes = 20 * 0.0001
    for timing, waits, count in (("short", 0.016, 21), ("long", 0.344, 3)):
        client = stage.json(stage.shackd(harness.IC255A + f"timing = {timing}\n"))

        def tune():
            start = time.monotonic()
            client.call("set_freq", hz=next(channels))
            return time.monotonic() - start

        ours = [statistics.median(tune() for _ in range(count)) for _ in range(ROUNDS)]
        compare(f"IC-255A tune, {timing} timing", "ms", ours, "its waits",
                [waits + handshakes] * ROUNDS, at_most=1.1)


def memory(stage):
    def peak(server, clients):
        numbers_from(stage.load(server.port, clients, 0.3))
        return server.peak_kib()

    ours, theirs = alternate(ROUNDS, ours=lambda: peak(stage.shackd(scaling.radios(4)), 16),
                             theirs=lambda: peak(stage.rigctld("-m", 1), 15))  # and its idle one
    compare("Peak memory, 4 radios and 16 clients", "KiB", ours, "rigctld -m 1", theirs, at_most=1)


def idle(stage):
    """With the polls put off for longer than the row lasts, nothing at all should wake it."""
    polling = stage.shackd(scaling.radios(4))
    resting = stage.shackd(scaling.radios(4, poll_interval="60 s"))
    time.sleep(3)
    before = polling.wake_ups(), resting.wake_ups()
    time.sleep(5)
    usual, others = polling.wake_ups() - before[0], resting.wake_ups() - before[1]
    report("Idle for 5 s, 4 radios between polls", figure([others], "wake-ups"),
           "with polls: " + figure([usual], "wake-ups"), "", "none", others == 0)


ROWS = {row.__name__: row for row in
        (reads, wait, knob, ptt, push, edges, ic255a, memory, idle, scaling.scaling)}


def main():
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help="only these: " + ", ".join(ROWS))
    names = parser.parse_args().rows or ROWS
    for name in set(names) - set(ROWS):
        parser.error(f"there is no row {name}; choose from {', '.join(ROWS)}")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most_files, 8192), most_files))

    print(f"{os.uname().machine}, {len(os.sched_getaffinity(0))} cores, load average",
          f"{os.getloadavg()[0]:.1f};", *harness.run("rigctld", "-V").stdout.split()[1:3], "\n")
    print_heading()
    for name in names:
        with Stage() as stage:
            ROWS[name](stage)
    print(f"\n{sum(verdicts)} of {len(verdicts)} targets reached.")


if __name__ == "__main__":
    main()
