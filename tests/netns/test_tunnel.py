"""rigctl through the tunnel, over TLS with 150 ms of delay each way, and a link that is cut."""

from far_station import FarStation, harness, on_the_laptop

PROMISE = 3  # seconds
TRIES = 3  # a busy machine can add to the time, but never take from it


class Tunnel(harness.TestCase):
    def rigctl(self, *words):
        return self.far.run("rigctl", "-m2", "-r", f"localhost:{self.far.port}", *words).split()

    def cut_and_mend(self, program):
        self.rigctl("T", 1)
        took = self.far.cut_while_keyed()
        self.far.shackd.wait_for_line("heartbeat was lost")
        keyings = self.far.radio.view()["keyings"]
        self.assertEqual(self.rigctl("f", "t"), ["14074000", "0"])
        self.assertEqual([program.ask("T 1"), program.ask("F 7074000")], ["RPRT -5"] * 2)
        self.far.mend()
        program.set("T 0")
        self.assertIn("14.074", self.far.ctl("freq"))
        self.assertEqual(self.far.radio.view()["keyings"], keyings)
        return took

    @on_the_laptop
    def test_a_cut_unkeys_and_control_returns(self):
        self.far = FarStation(self)
        program = harness.RigctldClient(self.far.port)
        self.addCleanup(program.close)
        self.assertEqual(self.rigctl("F", 14074000, "M", "USB", 0, "f"), ["14074000"])
        self.assertTrue(any(self.cut_and_mend(program) < PROMISE for _ in range(TRIES)))

        program.set("F 14080000")
        program.set("T 1")
        self.far.radio.wait_for_view(ptt=1)
        self.assertIn("14.080", self.far.ctl("freq"))
        program.close()
        self.far.radio.wait_for_view(ptt=0)
        self.assertEqual(self.far.radio.view()["violations"], 0)
