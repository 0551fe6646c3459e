"""A PTT line on the kernel's GPIO interface: its idle level, its failures and its errors."""

import concurrent.futures
import signal

import harness
import machine

PTT = 17
SQUELCH = 4


def stock_radio(ptt_line=f"GPIO{PTT}", device=machine.ADAPTER, chip=machine.CHIP, **settings):
    """A radio that never answers, so it needs no simulator."""
    return harness.radio("hf", "ft757gx", device=device, chip=chip, ptt_line=ptt_line,
                         tx_bands="any", **settings)


class PttLine(machine.TestCase):
    def setUp(self):
        super().setUp()
        machine.pull(PTT, True)  # so that a low level shows that shackd drives it

    def keyed_daemon(self):
        daemon = self.daemon(stock_radio())
        self.assertEqual(machine.level(PTT), 0)
        daemon.json().call("set_ptt", on=True)
        self.assertEqual(machine.level(PTT), 1)
        return daemon

    def test_an_inverted_line_idles_high(self):
        machine.pull(PTT, False)
        daemon = self.daemon(stock_radio(f"!{PTT}", chip=f"/dev/{machine.chip_name()}"))
        self.assertEqual(machine.level(PTT), 1)
        daemon.json().call("set_ptt", on=True)
        self.assertEqual(machine.level(PTT), 0)

    def test_an_input_is_followed(self):
        machine.pull(SQUELCH, True)
        daemon = self.daemon(stock_radio(chip=machine.chip_name(), dcd=f"!GPIO{SQUELCH}"))
        self.assertFalse(daemon.state()["dcd"])
        for edge in range(101):  # more than the kernel keeps
            machine.pull(SQUELCH, edge % 2 == 1)
        daemon.wait_for_state(dcd=True)

    def test_an_exit_leaves_it_idle(self):
        daemon = self.keyed_daemon()
        with machine.outputs_persisting(daemon):
            daemon.stop()
            self.assertEqual(machine.level(PTT), 0)

    def test_a_crash_leaves_it_idle(self):
        for how in (signal.SIGSEGV, signal.SIGABRT):
            daemon = self.keyed_daemon()
            with machine.outputs_persisting(daemon):
                self.crash(daemon, how)
                self.assertEqual(machine.level(PTT), 0, how)

    def test_safe_idles_the_line_that_sigkill_left_keyed(self):
        daemon = self.keyed_daemon()
        with machine.outputs_persisting(daemon):
            daemon.kill()
            self.assertEqual(machine.level(PTT), 1)
        # Here a released line returns to its pull, so it is watched while --safe runs.
        harness.wait_for("--safe to be seen idling the line",
                         lambda: 0 in self.levels_during_safe(daemon.config))

    def levels_during_safe(self, config):
        levels = set()
        with concurrent.futures.ThreadPoolExecutor() as pool:
            safe = pool.submit(self.make_safe, config)
            while not safe.done():
                levels.add(machine.level(PTT))
            safe.result()
        return levels

    def test_it_is_held_idle_while_the_adapter_is_away(self):
        daemon = self.keyed_daemon()
        machine.plug_adapter(False)
        daemon.wait_for_state(online=False, ptt=False)
        self.assertEqual(machine.level(PTT), 0)
        daemon.stop()

        daemon = self.start_daemon(daemon.config)
        daemon.wait_for_line("not there")
        self.assertEqual(machine.level(PTT), 0)

    def test_it_is_held_idle_when_another_line_is_wrong(self):
        daemon = self.start_daemon(self.config(stock_radio(dcd="GPIO99")))
        daemon.wait_for_line("has no line GPIO99; set dcd")
        self.assertEqual(machine.level(PTT), 0)

    def test_a_chip_removed_while_keyed_comes_back_idle(self):
        daemon = self.keyed_daemon()
        machine.plug_chip(False)
        daemon.wait_for_state(online=False)
        machine.plug_chip(True)
        machine.pull(PTT, True)
        daemon.wait_for_state(online=True, ptt=False)
        self.assertEqual(machine.level(PTT), 0)

    def test_a_second_shackd_is_told_who_has_the_line(self):
        first = self.keyed_daemon()
        second = self.start_daemon(self.config(stock_radio(device=machine.UART)))
        second.wait_for_line("GPIO17 .* in use by shackd:hf:ptt_line")
        self.assertEqual(machine.level(PTT), 1)
        first.stop()
        second.wait_until_online()

    def test_a_wrong_chip_is_answered_with_the_right_ones(self):
        daemon = self.start_daemon(self.config(stock_radio(chip="mcp23017")))
        daemon.wait_for_line(f"no GPIO chip mcp23017; set chip to one of: {machine.CHIP}")
        self.assertFalse(daemon.state()["online"])
