"""Who may key a radio, and that no ending leaves it keyed. shacksim shows the truth."""

import signal
import socket
import struct

import harness

HZ = 14074000


class TransmitTest(harness.TestCase):
    def start(self, **settings):
        link = self.folder / "cat"
        self.radio = self.simulator("ft757gx", "--link", link, "--cpu", "1.6", "--cat", "kenwood")
        self.shackd = self.daemon(harness.radio("hf", "ft757gx", cat="kenwood", device=link,
                                                ptt="cat", **settings))

    def key(self):
        """The client that has keyed the radio."""
        owner = self.shackd.rigctld()
        owner.set("T 1")
        self.radio.wait_for_view(ptt=1)
        return owner

    def assert_unkeyed(self):
        self.radio.wait_for_view(ptt=0, keyings=1)
        self.shackd.wait_for_state(ptt=False)

    def assert_still_keyed(self):
        self.assertTrue(self.shackd.state()["ptt"])
        self.assertEqual(self.radio.view()["ptt"], 1)


class ClientsThatGo(TransmitTest):
    def test_a_killed_rigctl(self):
        self.start()
        rigctl = self.adopt(harness.Process("rigctl", "-m", 2, "-r",
                                            f"{harness.HOST}:{self.shackd.ports['hf']}"))
        rigctl.type("T 1")
        self.radio.wait_for_view(ptt=1)
        rigctl.kill()
        self.assert_unkeyed()

    def test_a_killed_json_client(self):
        self.start()
        netcat = self.adopt(harness.Process("nc", harness.HOST, self.shackd.json_port))
        netcat.type('{"id":1,"method":"set_ptt","params":{"on":true}}')
        self.radio.wait_for_view(ptt=1)
        netcat.kill()
        self.assert_unkeyed()

    def test_a_reset_connection(self):
        self.start()
        owner = self.key()
        owner.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        owner.close()
        self.assert_unkeyed()

    def test_gpredict_keys_and_quits_in_one_write(self):
        self.start()
        client = self.shackd.rigctld()
        client.send("T 1\nq\n")
        client.close()
        self.radio.wait_for_view(ptt=1)
        self.shackd.wait_for_line("left keyed")
        self.shackd.wait_for_state(ptt=True)
        self.assert_still_keyed()
        self.shackd.rigctld().set("T 0")
        self.assert_unkeyed()

    def test_on_disconnect_unkey_makes_no_exception(self):
        self.start(on_disconnect="unkey")
        self.key().set("q")
        self.assert_unkeyed()

    def test_on_disconnect_hold_keeps_the_key(self):
        self.start(on_disconnect="hold")
        self.key().close()
        self.shackd.wait_for_line("left keyed")
        self.assert_still_keyed()


class Guard(TransmitTest):
    def test_a_bystander_can_only_stop(self):
        self.start()
        self.key()
        bystander = self.shackd.rigctld()
        self.assertEqual(bystander.ask("T 1"), "RPRT -9")
        self.assertEqual(bystander.ask("F 7030000"), "RPRT -9")
        bystander.set("T 0")
        self.assert_still_keyed()
        self.shackd.json().call("stop")
        self.assert_unkeyed()

    def test_the_time_out(self):
        self.start(tx_timeout=2)
        self.shackd.rigctld().set("T 1")
        self.assert_unkeyed()
        self.shackd.wait_for_line("timed out")

    def test_split_moves_the_radio_for_the_transmission(self):
        self.start()
        client = self.shackd.rigctld()
        client.set("S 1 VFOB")
        client.set("I 14080000")
        client.set("T 1")
        self.radio.wait_for_view(ptt=1)
        client.set("T 0")
        self.radio.wait_for_view(ptt=0, freq=HZ)
        on_air = {line.split()[0] for line in self.radio.lines if "ptt=1" in line}
        self.assertEqual(on_air, {"freq=14080000"})

    def test_split_out_of_band_is_not_keyed(self):
        self.start(tx_bands="20m")
        client = self.shackd.rigctld()
        client.set("S 1 VFOB")
        client.set("I 14400000")
        self.assertEqual(client.ask("T 1"), "RPRT -9")
        self.assertEqual(self.radio.view()["keyings"], 0)

    def test_a_stock_radio_is_keyed_only_after_a_tuning(self):
        client = self.daemon(harness.STOCK).rigctld()
        self.assertEqual(client.ask("T 1"), "RPRT -9")
        client.set(f"F {HZ}")
        client.set("T 1")


class DaemonThatGoes(TransmitTest):
    def check_signal(self, number):
        self.start()
        self.key()
        self.shackd.stop(number)
        self.radio.wait_for_view(ptt=0, keyings=1)

    def crash_while_keyed(self):
        self.start()
        self.key()
        self.shackd.kill()
        self.assertEqual(self.radio.view()["ptt"], 1)

    def test_sigint(self):
        self.check_signal(signal.SIGINT)

    def test_sigterm(self):
        self.check_signal(signal.SIGTERM)

    def test_safe_unkeys_after_a_crash(self):
        self.crash_while_keyed()
        result = harness.run(harness.program("shackd"), "--safe", "-c", self.shackd.config.path)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.radio.wait_for_view(ptt=0, keyings=1, tunings=0)

    def test_a_start_unkeys_after_a_crash(self):
        self.crash_while_keyed()
        self.shackd = self.start_daemon(self.shackd.config)
        self.assert_unkeyed()
