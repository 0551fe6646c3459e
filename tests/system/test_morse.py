"""Morse through shackctl and Hamlib's rigctl, against a simulator."""

import signal
import subprocess

import harness

RADIO = harness.radio("hf", "ft757gx", cat="kenwood", simulate="yes", key_line="dtr",
                      morse_wpm=50)
ENDLESS = "0" * 200


class Morse(harness.TestCase):
    def setUp(self):
        self.shackd = self.daemon(RADIO)
        self.shackd.json().call("set_freq", hz=14030000)
        self.ctl = [harness.program("shackctl"), "-H", f"{harness.HOST}:{self.shackd.json_port}"]

    def shackctl(self, *words, **options):
        return harness.run(*self.ctl, *words, **options)

    def rigctl(self, *words):
        return harness.run("rigctl", "-m", 2, "-r", f"{harness.HOST}:{self.shackd.ports['hf']}",
                           *words)

    def start(self, *words, shows):
        process = self.adopt(harness.Process(*self.ctl, *words, stdin=subprocess.DEVNULL))
        harness.wait_for(shows, lambda: self.shackd.state()["morse"][shows])
        return process

    def test_a_message_is_waited_for(self):
        result = self.shackctl("morse", "--wpm", 40, "e", "<SK>")
        self.assertEqual((result.returncode, result.stdout), (0, "hf: sent\n"))
        self.shackd.wait_for_line("unkeyed by the Morse keyer")

    def test_a_character_with_no_morse_is_reported(self):
        result = self.shackctl("morse", "5%")
        self.assertEqual(result.returncode, 2)
        self.assertIn('"%" has no Morse', result.stderr)
        result = self.shackctl("morse", "--type", input="e\n%\ne\n")
        self.assertEqual(result.returncode, 0)
        self.assertIn('"%" has no Morse', result.stderr)

    def test_a_file_from_notepad_is_sent(self):
        path = self.folder / "cq.txt"
        path.write_bytes("é\r\n".encode("utf-16"))
        self.assertEqual(self.shackctl("morse", "--file", path).stdout, "hf: sent\n")

    def test_ctrl_c_and_stop_cut_a_message_short(self):
        sender = self.start("morse", ENDLESS, shows="sending")
        sender.popen.send_signal(signal.SIGINT)
        self.assertEqual(sender.wait(), 5)
        self.shackd.wait_for_state(ptt=False)

        sender = self.start("morse", ENDLESS, shows="sending")
        self.assertEqual(self.shackctl("morse", "--stop").stdout, "hf: not sending\n")
        self.assertEqual(sender.wait(), 5)
        self.assertIn("stopped by", sender.log)

    def test_the_key_is_held_until_ctrl_c(self):
        holder = self.start("key", "on", shows="key_down")
        self.assertEqual(self.shackctl("key").stdout, "on\n")
        holder.stop(signal.SIGINT)
        self.assertFalse(self.shackd.state()["ptt"])

    def test_rigctl_sets_the_speed_and_its_message_outlives_it(self):
        self.assertEqual(self.rigctl("L", "KEYSPD", 45, "l", "KEYSPD").stdout, "45\n")
        self.assertEqual(self.shackctl("wpm").stdout, "45\n")
        self.rigctl("b", "TEST")
        self.shackd.wait_for_line("unkeyed by the Morse keyer")
        self.assertNotIn("cut_short", self.shackd.state()["morse"])

        self.rigctl("b", ENDLESS)
        self.assertTrue(self.shackd.state()["morse"]["sending"])
        self.rigctl("stop_morse")
        self.shackd.wait_for_line("Morse cut short: stopped by rigctld")


if __name__ == "__main__":
    harness.main()
