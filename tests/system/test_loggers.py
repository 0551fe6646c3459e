"""The flrig port and the Kenwood link, with Hamlib's rigctl and with plain clients."""

import fcntl
import grp
import os
import select
import signal
import stat
import struct
import termios
import xmlrpc.client

import harness

TIOCGEXCL = 0x80045440
PATIENT = "timeout=20000"  # for a busy machine


class LoggerTest(harness.TestCase):
    def start(self, **settings):
        self.port = harness.free_port()
        self.link = self.folder / "ts2000"
        self.radio = harness.radio("hf", "ft757gx", cat="kenwood", simulate="yes",
                                   flrig_port=self.port, kenwood_link=self.link,
                                   vfo_settle=harness.LONG_VFO_SETTLE_MS, **settings)
        self.shackd = self.daemon(self.radio)
        self.addCleanup(lambda: self.assertEqual(self.shackd.violations(), []))

    def rigctl(self, commands):
        result = harness.run("rigctl", *self.rig(), "-C", PATIENT, *commands.split())
        return (result.stdout + result.stderr).strip()

    def check_rigctl(self):
        self.assertEqual(self.rigctl("F 7030000 M CW 0 f"), "7030000")
        self.shackd.wait_for_state(hz=7030000, mode="CW", vfo="A")
        self.assertEqual(self.rigctl("m").split()[0], "CW")
        self.assertIn("error", self.rigctl("F 50100000"))
        self.assertEqual(self.shackd.state()["hz"], 7030000)

        self.assertEqual(self.rigctl("S 1 VFOB I 7035000"), "")
        self.shackd.wait_for_state(hz=7030000, split=True, tx_hz=7035000)
        self.assertEqual(self.rigctl("S 0 VFOA F 9000000"), "")
        self.shackd.wait_for_state(hz=9000000, split=False)
        self.assertIn("error", self.rigctl("T 1"))

        self.assertEqual(self.rigctl("F 7030000 T 1 t T 0 t").split(), ["1", "0"])
        program = self.adopt(harness.Process("rigctl", *self.rig(), "-C", PATIENT, "-"))
        program.type("T 1")
        self.shackd.wait_for_state(ptt=True)
        program.kill()
        self.shackd.wait_for_state(ptt=False)


class Flrig(LoggerTest):
    def rig(self):
        return "-m", 4, "-r", f"{harness.HOST}:{self.port}"

    def test_rigctl_tunes_keys_and_sees_refusals(self):
        self.start(flrig_lease=0.2, flrig_silence=600)
        self.check_rigctl()

    def test_a_standard_client_gets_values_and_faults(self):
        self.start(flrig_silence=600)
        with xmlrpc.client.ServerProxy(f"http://{harness.HOST}:{self.port}") as flrig:
            flrig.main.set_frequency(14.074e6)
            self.assertEqual(flrig.rig.get_vfo(), "14074000")
            self.assertEqual(flrig.rig.get_bws()[0][0], "Bandwidth")
            with self.assertRaisesRegex(xmlrpc.client.Fault, "hf tunes"):
                flrig.rig.set_vfo(50e6)
            for method in flrig.system.listMethods():
                if ".get_" in method:
                    getattr(flrig, method)()
            flrig.rig.set_ptt(1)
            self.assertEqual(flrig.rig.get_ptt(), 1)
        self.shackd.stop()  # with the lease still running


class Kenwood(LoggerTest):
    def rig(self):
        return "-m", 2014, "-r", self.link

    def open(self):
        port = open(os.open(self.link, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0)
        self.addCleanup(port.close)
        return port

    def ask(self, port, request):
        port.write(request.encode())
        reply = b""
        while not reply.endswith(b";"):
            self.assertTrue(select.select([port], [], [], harness.PATIENCE)[0], "no reply")
            reply += port.read(1)
        return reply.decode()

    def reload(self, old, new):
        start = len(self.shackd.lines)
        path = self.shackd.config.path
        path.write_text(path.read_text().replace(old, new))
        self.shackd.popen.send_signal(signal.SIGHUP)
        self.shackd.wait_for_line("is in force", start)

    def test_rigctl_tunes_keys_and_sees_refusals(self):
        self.start()
        self.check_rigctl()

    def test_the_next_program_finds_a_clean_port(self):
        self.start()
        first = self.open()
        fcntl.ioctl(first, termios.TIOCEXCL)
        first.write(b"FA00007030000;TX;IF;FA000")
        self.shackd.wait_for_state(ptt=True)
        first.close()
        self.shackd.wait_for_state(ptt=False)
        second = self.open()
        self.assertEqual(self.ask(second, "ID;"), "ID019;")
        self.assertEqual(struct.unpack("i", fcntl.ioctl(second, TIOCGEXCL, bytes(4))), (0,))

    def test_a_close_is_noticed_even_if_the_port_is_opened_again_at_once(self):
        self.start()
        first = self.open()
        first.write(b"FA00007030000;TX;")
        self.shackd.wait_for_state(ptt=True)
        self.shackd.popen.send_signal(signal.SIGSTOP)
        first.close()
        self.open()
        self.shackd.popen.send_signal(signal.SIGCONT)
        self.shackd.wait_for_state(ptt=False)

    def test_a_script_may_write_and_leave(self):
        self.start()
        with self.open() as port:
            port.write(b"FA00007030000;FA;MD3;\n")
        self.shackd.wait_for_state(hz=7030000, mode="CW")

    def test_a_reload_keeps_an_unchanged_link_and_an_exit_removes_it(self):
        self.start(tx_timeout=100)
        port = self.open()
        self.assertEqual(self.ask(port, "ID;"), "ID019;")
        start = len(self.shackd.lines)
        self.reload("tx_timeout = 100", "tx_timeout = 99")
        self.shackd.wait_for_line("online", start)
        self.assertEqual(self.ask(port, "MD3;MD;"), "MD3;")
        moved = self.folder / "moved"
        self.reload(str(self.link), str(moved))
        self.assertEqual((self.link.is_symlink(), moved.is_symlink()), (False, True))
        self.shackd.stop()
        self.assertFalse(moved.is_symlink())

    def test_only_the_group_may_open_it(self):
        self.start(kenwood_group=grp.getgrgid(os.getgid()).gr_name)
        status = self.link.stat()
        self.assertEqual((stat.S_IMODE(status.st_mode), status.st_gid), (0o660, os.getgid()))

    def test_it_replaces_only_a_link_that_a_crash_left(self):
        self.start()
        other = self.folder / "other"
        other.mkdir()
        notes = other / "notes"
        notes.write_text("mine")
        (other / "alias").symlink_to(notes)
        for path in notes, other / "alias", self.link:
            config = harness.Configuration(other, harness.IC255A + f"kenwood_link = {path}\n")
            result = harness.run(harness.program("shackd"), "-c", config.path)
            self.assertIn(f"kenwood_link of vhf: {path} exists", result.stderr)
        self.assertEqual((other / "alias").read_text(), "mine")

        self.shackd.kill()
        self.start_daemon(self.shackd.config)
        self.assertEqual(self.ask(self.open(), "ID;"), "ID019;")
