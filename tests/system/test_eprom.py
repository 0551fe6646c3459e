"""shackctl eprom, on made-up images. No daemon runs."""

import functools
import json
import operator
import random

import harness

SIZE = 32768
ALGORITHMS = {
    "sum": lambda body: sum(body) % 256,
    "negated-sum": lambda body: -sum(body) % 256,
    "complemented-sum": lambda body: ~sum(body) % 256,
    "xor": lambda body: functools.reduce(operator.xor, body),
}
BODY = random.Random(1).randbytes(SIZE - 1)


def sealed(body, algorithm="sum"):
    return body + bytes([ALGORITHMS[algorithm](body)])


def patch(image):
    return image[:0x123] + b"\x00\x00\xc9" + image[0x126:]


class Eprom(harness.TestCase):
    def eprom(self, *words):
        return harness.run(harness.program("shackctl"), "eprom", *words, cwd=self.folder)

    def give(self, dump, patched=None):
        (self.folder / "dump.bin").write_bytes(dump)
        (self.folder / "patched.bin").write_bytes(patched or patch(dump))

    def read(self, name):
        return (self.folder / name).read_bytes()

    def assert_refused(self, words, *options):
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        result = self.eprom("dump.bin", "patched.bin", *options)
        self.assertIn(result.returncode, (1, 2))
        self.assertIn(words, result.stderr)
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_each_algorithm_is_learnt_and_objcopy_reads_the_intel_hex_back(self):
        for name in ALGORITHMS:
            with self.subTest(name):
                self.give(sealed(BODY, name))
                result = self.eprom("dump.bin", "patched.bin", "--out", name, "--json")
                self.assertEqual(json.loads(result.stdout)["algorithms"], [name])
                wanted = sealed(patch(BODY), name)
                self.assertEqual(self.read(f"{name}.bin"), wanted)
                self.assertEqual(bytes.fromhex(self.read(f"{name}.txt").decode()), wanted)
                harness.run("objcopy", "-I", "ihex", "-O", "binary", f"{name}.hex", "back",
                            cwd=self.folder, check=True)
                self.assertEqual(self.read("back"), wanted)

    def test_text_forms_are_read_as_owners_have_them(self):
        self.give(sealed(BODY))
        image = self.read("patched.bin")
        harness.run("objcopy", "-I", "binary", "-O", "ihex", "patched.bin", "objcopy.hex",
                    cwd=self.folder, check=True)
        rows = "".join(f"{at:04x}: {image[at:at + 16].hex(' ')}\r\n" for at in range(0, SIZE, 16))
        for form in (self.read("objcopy.hex"), image.hex().encode(), rows.encode("utf-16"),
                     ", ".join(f"0x{byte:02X}" for byte in image).encode() + b"\x1a"):
            self.give(sealed(BODY), form)
            self.assertEqual(self.eprom("dump.bin", "patched.bin", "--confirm").returncode, 0)
            self.assertEqual(self.read("patched-mended.bin"), sealed(patch(BODY)))

    def test_a_dump_that_nothing_fits_is_refused(self):
        taken = {algorithm(BODY) for algorithm in ALGORITHMS.values()}
        self.give(BODY + bytes([min(set(range(256)) - taken)]))
        self.assert_refused("no known checksum fits")
        self.give(b"\xff" * SIZE)
        self.assert_refused("every byte is FF")

    def test_candidates_must_agree_or_be_chosen_between(self):
        dump = sealed(b"\x01" + bytes(SIZE - 2))  # sum and xor both give 01
        self.give(dump, b"\x01\x01" + dump[2:])
        self.assert_refused("sum gives 02, xor gives 00")
        self.assert_refused("does not fit", "--algorithm", "negated-sum")
        self.eprom("dump.bin", "patched.bin", "--algorithm", "xor", "--out", "chosen")
        self.assertEqual(self.read("chosen.bin")[-1], 0)
        self.give(dump, b"\x01\x02" + dump[2:])
        self.eprom("dump.bin", "patched.bin", "--out", "agreed")
        self.assertEqual(self.read("agreed.bin")[-1], 3)

    def test_damaged_images_are_refused(self):
        dump = sealed(BODY)
        for patched, words in ((dump[:-1], "32767 bytes"), (dump * 2, "65536 bytes"),
                               (dump[:SIZE // 2].hex().encode(), "16384 bytes"),
                               (b"00\nO0\n" + dump.hex().encode(), 'line 2: "O0"'),
                               (b":0100000000FE\n:00000001FF\n", "line 1")):
            self.give(dump, patched)
            self.assert_refused(words)

    def test_an_input_is_never_overwritten_and_another_file_only_when_confirmed(self):
        self.give(sealed(BODY))
        (self.folder / "link.hex").symlink_to("dump.bin")
        for name in "patched", "./dump.bin", "link":
            self.assert_refused("never overwritten", "--out", name, "--confirm")
        (self.folder / "patched-mended.txt").write_text("notes")
        self.assert_refused("--confirm")


if __name__ == "__main__":
    harness.main()
