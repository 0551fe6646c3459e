"""The rigctld protocol as a socket sees it, and the habits of the programs that speak it."""

import re

import harness

HZ = 14074000


class WireTest(harness.TestCase):
    def setUp(self):
        self.shackd = self.daemon(harness.FTPLUS)
        self.shackd.json().call("set_freq", hz=HZ)
        self.shackd.json().call("set_mode", mode="USB")
        self.client = self.shackd.rigctld()

    def exchange(self, request):
        """All that a connection of its own gets for a request."""
        client = self.shackd.rigctld()
        client.send(request)
        return client.read_to_end()

    def check(self, *pairs):
        """Each pair is a request and a regular expression for the whole reply."""
        for request, reply in pairs:
            with self.subTest(request=request):
                self.assertRegex(self.exchange(request), rf"\A{reply}\Z")


class Framing(WireTest):
    def test_the_server_never_speaks_first(self):
        self.assertEqual(self.exchange(""), "")

    def test_a_get_needs_no_newline(self):
        self.client.send("f")
        self.assertEqual(self.client.read_line(), str(HZ))

    def test_commands_share_lines_and_span_them(self):
        self.check(("fmv\n", rf"{HZ}\nUSB\n\d+\nVFOA\n"),
                   ("f m v\n", rf"{HZ}\nUSB\n\d+\nVFOA\n"),
                   ("\r\n\n# f\n\\get_freq\r\n", f"{HZ}\n"),
                   ("F 7074000 f\n", "RPRT 0\n7074000\n"),
                   ("F\n7075000\nf\n", "RPRT 0\n7075000\n"))

    def test_bytes_may_come_one_at_a_time(self):
        for character in "\\set_freq 7074000\n\\get_freq\n":
            self.client.send(character)
        self.assertEqual(self.client.read_to_end(), "RPRT 0\n7074000\n")

    def test_commands_above_ascii(self):
        self.check((b"\x88\n", "1\n"), (b"\xf0\n", "0\n"))

    def test_quit_is_answered_and_closes(self):
        for command in "qQ":
            client = self.shackd.rigctld()
            client.set(command)
            self.assertEqual(client.socket.recv(1), b"")

    def test_a_reply_comes_in_one_piece(self):
        """Gpredict takes one recv as one reply."""
        for _ in range(50):
            self.client.send("+m\n")
            self.assertRegex(self.client.socket.recv(4096), rb"(?s)\Aget_mode:.*RPRT 0\n\Z")

    def test_replies_keep_their_order_in_a_burst(self):
        tunings = range(7000000, 7002000, 10)
        reply = self.exchange("".join(f"F {hz}\nf\n" for hz in tunings))
        self.assertEqual(reply, "".join(f"RPRT 0\n{hz}\n" for hz in tunings))
        self.shackd.wait_for_state(hz=tunings[-1])

    def test_what_the_radio_lacks_leaves_the_link_in_step(self):
        lacking = ["L RFPOWER 0.5", "l STRENGTH", "U NB 1", "u VOX", "C 885", "d", "\\get_ant 1",
                   "b CQ f m v", "\\send_morse CQ", "\\stop_morse", "\\set_parm BEEP 1"]
        self.check(*((f"{command}\nf\n", f"RPRT -11\n{HZ}\n") for command in lacking))

    def test_an_overlong_word_is_refused_and_others_are_served(self):
        self.assertRegex(self.exchange("F " + "7" * 3000 + "\n"), r"\ARPRT -\d+\n\Z")
        self.assertEqual(self.client.ask("f"), str(HZ))


class Replies(WireTest):
    def test_extended_forms(self):
        self.check(("+m\n", r"get_mode:\nMode: USB\nPassband: \d+\nRPRT 0\n"),
                   (";m\n", r"get_mode:;Mode: USB;Passband: \d+;RPRT 0\n"),
                   ("|\\get_freq\nf\n", rf"get_freq:\|Frequency: {HZ}\|RPRT 0\n{HZ}\n"),
                   (f"+F {HZ}\n", f"set_freq: {HZ}\nRPRT 0\n"),
                   (";F abc\n", "set_freq: abc;RPRT -1\n"),
                   ("+u RIT\n", "get_func: RIT\n0\nRPRT 0\n"),
                   ("+\\chk_vfo\n", "ChkVFO: 0\n"))

    def test_queries_of_the_library(self):
        self.check(("\\chk_vfo\n", "0\n"),
                   ("\\get_lock_mode\n", "0\nRPRT 0\n"),
                   ("\\get_powerstat\n", "1\n"),
                   ("\\get_vfo_info VFOA\n", rf"{HZ}\nUSB\n\d+\n0\n0\n"),
                   ("s\n", "0\nVFO[AB]\n"),
                   ("M ?\n", r"(\w+ )*USB ([\w-]+ )*\nRPRT 0\n"))

    def test_spellings_of_a_frequency(self):
        for spelling in "7074000.000000", "7074000,000000", "7.074e6", "7,074e6", " 7074000":
            self.check((f"F {HZ}\nF {spelling}\nf\n", "RPRT 0\nRPRT 0\n7074000\n"))

    def test_bad_values_change_nothing(self):
        bad = ["F 14074k", "F -5", "F nan", "F inf", "F 1e99", "F 0x100000", "F 145000000", "F 0",
               "T 4", "T on", "V VFOQ", "J 1x", "S 7 VFOB", "l NONSENSE"]
        self.check(*((f"{command}\nf t v\n", rf"RPRT -\d+\n{HZ}\n0\nVFOA\n") for command in bad))

    def test_a_frequency_is_rounded_to_the_step(self):
        """WSJT-X learns the step from a frequency that ends in 55 Hz."""
        self.check(("F 14091255.000000\nf\n", "RPRT 0\n140912[56]0\n"))

    def test_every_kind_of_keying_reads_back_as_1(self):
        for kind in 1, 2, 3:
            self.client.set(f"T {kind}")
            self.assertEqual(self.client.ask("t"), "1")
            self.client.set("T 0")
            self.assertEqual(self.client.ask("t"), "0")

    def test_a_mode_set_at_the_panel_is_remembered(self):
        for mode in "LSB", "CW", "PKTUSB", "USB":
            self.check((f"M {mode} -1\nm\n", rf"RPRT 0\n{mode}\n\d+\n"))

    def test_the_mode_lock_ignores_modes_but_not_tunings(self):
        self.check(("\\set_lock_mode 1\nM CW 0\nF 7074000\nm f\n",
                    r"RPRT 0\nRPRT 0\nRPRT 0\nUSB\n\d+\n7074000\n"))

    def test_gpredict_gets_one_line_for_aos_and_los(self):
        self.check(("AOS\nf\nLOS\nf\n", rf"RPRT -?\d+\n{HZ}\nRPRT -?\d+\n{HZ}\n"))

    def test_dump_caps_has_what_cqrlog_reads(self):
        reply = self.exchange("+\\dump_caps\n")
        self.assertRegex(reply, r"(?m)^Hamlib version:")
        self.assertRegex(reply, r"(?m)^Can get VFO:\tY$")
        for flag in "set Power Stat", "send Morse", "send Voice":
            self.assertRegex(reply, rf"(?m)^Can {flag}:\t[YN]$")
        self.assertTrue(reply.endswith("\nRPRT 0\n"))


class DumpState(WireTest):
    RANGES = r"((\d+(\.0+)? ){2}0x[0-9a-f]+ (-?\d+ ){2}0x[0-9a-f]+ 0x[0-9a-f]+\n){1,29}(0 ){6}0\n"
    PAIRS = r"(0x[0-9a-f]+ \d+\n){1,19}0 0\n"
    BODY = r"1\n\d+\n\d\n" + RANGES * 2 + PAIRS * 2 + r"(\d+\n){4}\n\n(0x[0-9a-f]+\n){6}"

    def test_the_tail_comes_only_after_chk_vfo_on_the_same_connection(self):
        self.check(("\\chk_vfo\n\\dump_state\n", rf"0\n{self.BODY}(\w+=.*\n)+done\n"),
                   ("\\dump_state\n", self.BODY))

    def test_the_tail_suits_every_library(self):
        reply = self.exchange("\\chk_vfo\n\\dump_state\n")
        tail = dict(re.findall(r"(?m)^(\w+)=(.*)$", reply))
        self.assertEqual(tail["ptt_type"], "0x5")
        self.assertEqual(tail["targetable_vfo"], "0x0")
        self.assertLess(max(map(len, reply.splitlines())), 95)


class Vfos(WireTest):
    def test_main_and_sub_are_a_and_b(self):
        self.check(("V Sub\nv\nV Main\nv\n", "RPRT 0\nVFOB\nRPRT 0\nVFOA\n"))

    def test_vfo_mode_is_for_one_connection(self):
        self.client.set("\\set_vfo_opt 1")
        self.assertEqual(self.client.ask("\\chk_vfo"), "1")
        self.assertEqual(self.exchange("\\chk_vfo\n"), "0\n")

    def test_vfo_mode_reaches_the_other_vfo(self):
        self.check(("\\set_vfo_opt 1\nF VFOB 7000000\nf VFOB\nf currVFO\nt currVFO\n+f VFOA\n",
                    f"RPRT 0\nRPRT 0\n7000000\n{HZ}\n0\nget_freq: VFOA\nFrequency: {HZ}\nRPRT 0\n"))

    def test_vfo_mode_may_leave_the_vfo_out(self):
        self.client.set("\\set_vfo_opt 1")
        self.assertEqual(self.client.ask("f"), str(HZ))
        self.assertEqual(self.client.ask("\\stop_morse"), "RPRT -11")
        self.client.set("F 7074000")
        self.assertEqual(self.client.ask("f VFOA"), "7074000")

    def test_a_look_at_vfo_b_is_seen_by_nobody_else(self):
        watcher = self.shackd.json()
        watcher.call("subscribe")
        self.check(("V VFOB\nF 7030000\nf\nV VFOA\n", "RPRT 0\nRPRT 0\n7030000\nRPRT 0\n"))
        watcher.call("set_freq", hz=HZ + 10)
        while (state := watcher.next_state())["hz"] != HZ + 10:
            self.assertEqual((state["vfo"], state["hz"]), ("A", HZ))

    def test_a_choice_that_stands_reaches_the_others(self):
        self.client.set("V VFOB")
        self.shackd.wait_for_state(vfo="B")
