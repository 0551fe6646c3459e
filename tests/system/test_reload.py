"""SIGHUP."""

import signal
import socket

import harness


class Reload(harness.TestCase):
    def setUp(self):
        self.shackd = self.daemon(harness.FTPLUS + harness.IC255A)
        self.file = self.shackd.config.path

    def reload(self, old, new, answer="new configuration is in force"):
        text = self.file.read_text()
        self.assertIn(old, text)
        self.file.write_text(text.replace(old, new))
        start = len(self.shackd.lines)
        self.shackd.popen.send_signal(signal.SIGHUP)
        return self.shackd.wait_for_line(answer, start).string

    def test_a_radio_that_did_not_change_goes_on_transmitting(self):
        talker = self.shackd.rigctld("hf")
        talker.set("F 14074000")
        talker.set("T 1")
        watcher = self.shackd.json()
        watcher.call("subscribe")
        watcher.call("set_freq", radio="vhf", hz=145000000)
        watcher.call("set_ptt", radio="vhf", on=True)
        dropped = self.shackd.rigctld("vhf")
        dropped.ask("f")
        self.reload("model = ic255a", "model = ic255a\ntx_timeout = 7")
        self.assertEqual(talker.ask("t"), "1")
        self.assertIn("rigctld", self.shackd.state("hf")["tx"]["owner"])
        self.assertEqual(dropped.read_to_end(), "")
        self.assertEqual([radio["tx_timeout"] for radio in watcher.call("list_radios")], [180, 7])
        self.shackd.wait_for_state("vhf", online=True, ptt=False)
        self.shackd.rigctld("vhf").set("F 145125000")
        watcher.next_state(radio="vhf", hz=145125000)

    def test_radios_come_and_go(self):
        watcher = self.shackd.json()
        watcher.call("subscribe", radio="vhf")
        self.reload("[radio vhf]", "[radio two]")
        self.assertEqual([radio["name"] for radio in watcher.call("list_radios")], ["hf", "two"])
        self.assertIn("reloaded", [note["method"] for note in watcher.notifications])
        self.shackd.wait_for_state("two", online=True)
        self.shackd.rigctld("vhf").set("F 145125000")
        self.shackd.wait_for_state("two", hz=145125000)

    def test_a_new_port_opens_and_old_clients_stay(self):
        client, port = self.shackd.json(), harness.free_port()
        self.reload(f"json_port = {self.shackd.json_port}", f"json_port = {port}")
        self.assertEqual(len(client.call("list_radios")), 2)
        with self.assertRaises(ConnectionRefusedError):
            self.shackd.json()
        self.shackd.json_port = port
        self.assertEqual(len(self.shackd.json().call("list_radios")), 2)

    def test_a_bad_file_or_a_port_in_use_leaves_the_old_settings(self):
        line = self.reload("model = ic255a", "modle = ic255a", "old settings stay")
        self.assertRegex(line, r"shackd.conf:\d+: .*did you mean model")
        self.reload("modle", "model")
        with socket.create_server((harness.HOST, 0)) as taken:
            line = self.reload(f"json_port = {self.shackd.json_port}",
                               f"json_port = {taken.getsockname()[1]}", "old settings stay")
        self.assertIn("address already in use", line)
        self.assertTrue(self.shackd.json().call("get_state", radio="vhf")["online"])
