"""shackctl firmware, through shackd, to shacksim's bootloader behind a pseudo-terminal."""

import signal
import zlib

import harness

START = 0x500
FLASH = 0x8000
CODE = bytes(range(256)) * 2


def hex_file(address, code):
    records = [bytes([16, (address + at) >> 8, (address + at) & 255, 0]) + code[at:at + 16]
               for at in range(0, len(code), 16)] + [bytes([0, 0, 0, 1])]
    return "".join(f":{each.hex().upper()}{-sum(each) & 255:02X}\r\n" for each in records)


class Firmware(harness.TestCase):
    def save(self, text, encoding="ascii"):
        path = self.folder / "ftplus.hex"
        path.write_bytes(text.encode(encoding))
        return path

    def start(self, cpu):
        self.radio = self.simulator("ft757gx", "--link", self.folder / "cat", "--cpu", cpu,
                                    "--cat", "kenwood")
        self.shackd = self.daemon(harness.radio("hf", "ft757gx", cat="kenwood", loader_wait=600,
                                                loader_timeout=10000, device=self.folder / "cat"))
        self.shackctl = (harness.program("shackctl"), "-H",
                         f"{harness.HOST}:{self.shackd.json_port}", "firmware", "hf")

    def begin_update(self, path):
        update = self.adopt(harness.Process(*self.shackctl, path, "--confirm"))
        update.wait_for_line("PMS held")
        return update

    def check_update(self, cpu, loader):
        self.start(cpu)
        update = self.begin_update(self.save(hex_file(START, CODE), "utf-16"))
        self.radio.control("refuse 2")
        self.radio.control("loader")
        self.assertEqual(update.wait(), 0, update.log)
        self.assertIn(f"Bootloader {loader} has answered", update.log)
        self.assertRegex(update.log, r"\[#{40}\] 100%, \d+ lines sent again")
        flash = (b"\xff" * START + CODE).ljust(FLASH, b"\xff")
        self.radio.control(f"flash {zlib.crc32(flash):08x}")
        self.shackd.wait_for_state(online=True, update="done")
        self.shackd.json().call("set_freq", hz=7030000)
        self.radio.wait_for_view(freq=7030000, keyings=0)

    def test_through_loader_1_0(self):
        self.check_update("1.3", "1.0")

    def test_through_loader_0_4(self):
        self.check_update("1.6", "0.4")

    def test_it_needs_confirming_and_can_be_called_off(self):
        self.start("1.6")
        path = self.save(hex_file(START, CODE))
        self.assertIn("--confirm", harness.run(*self.shackctl, path).stderr)
        update = self.begin_update(path)
        self.assertIn("already", harness.run(*self.shackctl, path, "--confirm").stderr)
        update.popen.send_signal(signal.SIGINT)
        self.assertEqual(update.wait(), 5)
        self.shackd.wait_for_state(online=True, update="failed")

    def test_a_file_is_checked_with_no_daemon(self):
        check = (harness.program("shackctl"), "-H", f"{harness.HOST}:{harness.free_port()}",
                 "firmware", "--check")
        self.assertIn("512 bytes", harness.run(*check, self.save(hex_file(START, CODE))).stdout)
        refused = harness.run(*check, self.save(hex_file(0, CODE)))
        self.assertEqual(refused.returncode, 1)
        self.assertIn("ftplus.hex: line 1: address 0x0000 would overwrite", refused.stderr)
