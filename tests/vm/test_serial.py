"""Real serial drivers: an FTDI adapter and a 16550, whose data lines are joined."""

import os
import shutil
import signal

import harness
import machine


def stock_radio(device, **settings):
    """A radio that never answers, so it needs no simulator."""
    return harness.radio("hf", "ft757gx", device=device, tx_bands="any", **settings)


class ModemLines(machine.TestCase):
    def keyed_daemon(self):
        daemon = self.daemon(stock_radio(machine.UART, ptt="rts"))
        daemon.json().call("set_ptt", on=True)
        self.assertEqual(machine.uart_lines(), {"RTS"})
        return daemon

    def check_keying(self, device, ptt, high_lines):
        daemon = self.daemon(stock_radio(device, ptt=ptt))
        client = daemon.json()
        self.assertEqual(high_lines(), set())
        for on in (True, False, True):
            client.call("set_ptt", on=on)
            self.assertEqual(high_lines(), {ptt.upper()} if on else set())
        daemon.stop()
        self.assertEqual(high_lines(), set())

    def test_keys_by_rts_on_the_adapter(self):
        self.check_keying(machine.ADAPTER, "rts", machine.adapter_lines)

    def test_keys_by_dtr_on_the_uart(self):
        self.check_keying(machine.UART, "dtr", machine.uart_lines)

    def test_an_inverted_line_idles_high_even_after_the_exit(self):
        daemon = self.daemon(stock_radio(machine.UART, ptt_line="!rts"))
        self.assertEqual(machine.uart_lines(), {"RTS"})
        daemon.json().call("set_ptt", on=True)
        self.assertEqual(machine.uart_lines(), set())
        daemon.stop()
        self.assertEqual(machine.uart_lines(), {"RTS"})

    def test_an_input_is_read(self):
        daemon = self.daemon(stock_radio(machine.UART, dcd="cts"))  # the emulated CTS is high
        self.assertTrue(daemon.state()["dcd"])

    def test_sigkill_lowers_rts(self):
        self.keyed_daemon().kill()
        self.assertEqual(machine.uart_lines(), set())

    def test_a_crash_lowers_rts_without_the_kernel(self):
        daemon = self.keyed_daemon()
        with machine.outputs_persisting(daemon):
            self.crash(daemon, signal.SIGSEGV)
            self.assertEqual(machine.uart_lines(), set())

    def test_a_killed_client_lowers_rts(self):
        daemon = self.daemon(stock_radio(machine.UART, ptt="rts"))
        client = self.keying_client(daemon, "hf")
        self.assertEqual(machine.uart_lines(), {"RTS"})
        client.kill()
        harness.wait_for("RTS to fall", lambda: not machine.uart_lines())

    def test_a_second_shackd_is_refused_and_touches_no_line(self):
        first = self.daemon(stock_radio(machine.ADAPTER, ptt="rts"))
        before = machine.adapter_history()
        second = self.start_daemon(self.config(stock_radio("/dev/ttyUSB0", ptt="rts")))
        second.wait_for_line(rf"in use by shackd \(process {first.popen.pid}\)")
        self.assertFalse(second.state()["online"])
        self.assertEqual(machine.adapter_history(), before)
        first.stop()
        second.wait_until_online()

    def test_an_adapter_unplugged_while_keyed_comes_back_idle(self):
        daemon = self.daemon(stock_radio(machine.ADAPTER, ptt="rts"))
        client = daemon.json()
        client.call("set_ptt", on=True)
        machine.plug_adapter(False)
        daemon.wait_for_state(online=False)
        machine.plug_adapter(True)
        daemon.wait_for_state(online=True, ptt=False)
        self.assertEqual(machine.adapter_lines(), set())


class Permissions(machine.TestCase):
    def test_a_user_outside_the_group_is_told_how_to_join(self):
        shutil.chown(machine.UART, group="dialout")
        os.chmod(machine.UART, 0o660)
        self.folder.chmod(0o777)
        shackd = shutil.copy(harness.program("shackd"), self.folder)
        config = self.config(stock_radio(machine.UART))
        daemon = self.adopt(harness.Process(shackd, "-c", config.path, cwd=self.folder,
                                            user="nobody", group="nogroup", extra_groups=[]))
        daemon.wait_for_line("/dev/ttyS0: .* usermod -aG dialout nobody")


class Ftplus(machine.TestCase):
    def setUp(self):
        super().setUp()
        config = self.config(harness.radio(
            "hf", "ft757gx", cat="kenwood", baud=9600, device=machine.ADAPTER, ptt="cat",
            reply_timeout=5000, command_gap=400, ptt_settle=1000))
        self.radio = self.simulator("ft757gx", "-c", config.path, "--device", machine.UART)
        self.shackd = self.start_daemon(config)
        self.shackd.wait_until_online()
        self.client = self.shackd.json()

    def test_tunes_and_follows_the_dial_across_a_replug(self):
        self.client.call("set_freq", hz=7074000)
        self.radio.wait_for_view(freq=7074000)
        machine.plug_adapter(False)
        self.shackd.wait_for_state(online=False)
        self.radio.control("dial 21074000")
        machine.plug_adapter(True)
        self.shackd.wait_for_state(online=True, hz=21074000)
        self.assertEqual(self.radio.view()["keyings"], 0)

    def test_safe_unkeys_a_radio_that_sigkill_left_keyed(self):
        self.client.call("set_ptt", on=True)
        self.shackd.kill()
        self.radio.wait_for_view(ptt=1)
        self.make_safe(self.shackd.config)
        self.radio.wait_for_view(ptt=0, keyings=1)
