"""Memories, with the real daemon, shackctl and a real disk."""

import csv
import io
import json
import random
import shlex
import time

import harness

VHF = harness.radio("vhf", "ic255a", simulate="yes")
REFUSED, USAGE = 1, 2


class Shackctl(harness.TestCase):
    def setUp(self):
        self.shackd = self.daemon(VHF)

    def ctl(self, line, *more, status=0):
        result = harness.run(harness.program("shackctl"), "-H",
                             f"{harness.HOST}:{self.shackd.json_port}", "memories",
                             *shlex.split(line), *more, encoding="utf-8")
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result.stdout + result.stderr

    def test_store_recall_swap_and_delete(self):
        self.ctl("store vhf Hill top --freq 145.725 --shift -600k --tone 94,8")
        self.assertIn("1  Hill top  145.725 MHz FM  -600.000 kHz  tone 94.8 Hz",
                      self.ctl("recall vhf hill top"))
        self.assertEqual(self.shackd.state("vhf")["hz"], 145725000)
        self.ctl("store 5 Call --freq 145.5")
        self.assertIn("skip", self.ctl("edit call --skip"))
        self.assertIn("145.500 MHz", self.ctl("swap 5"))
        self.assertIn("takes no --dry-run", self.ctl("delete 1 --dry-run", status=USAGE))
        self.ctl("delete 1")
        self.assertEqual([(x["number"], x["hz"]) for x in json.loads(self.ctl("vhf --json"))],
                         [(5, 145725000)])

    def test_export_after_import_after_export_is_identical(self):
        names = ["Köln, Süd", 'The "Hill"', "=SUM(A1)", "'=x", "007", "東京"]
        first, second = self.folder / "first.csv", self.folder / "second.csv"
        client = self.shackd.json()
        for name in names:
            client.call("store_memory", name=name, comment=name, hz=145600000, duplex="-",
                        offset_hz=600000, tone_hz=77)
        self.ctl("export vhf", first)
        for name in names:
            client.call("delete_memory", name=name)
        self.assertIn("6 added", self.ctl("import vhf", first))
        self.ctl("export vhf", second)
        self.assertEqual(first.read_bytes(), second.read_bytes())
        self.assertEqual([x["name"] for x in client.call("list_memories")["memories"]], names)
        rows = list(csv.DictReader(io.StringIO(first.read_text("utf-8-sig"))))
        self.assertEqual(rows[2]["Name"], "'=SUM(A1)")

    def test_an_export_does_not_lose_the_last_one(self):
        path = self.folder / "backup.csv"
        path.write_text("old")
        path.chmod(0o640)
        self.assertIn("--confirm", self.ctl("export vhf", path, status=REFUSED))
        self.ctl("store vhf Call")
        result = harness.run("sh", "-c", 'trap "" XFSZ; ulimit -f 0; exec "$@"', "sh",
                             harness.program("shackctl"), "-H",
                             f"{harness.HOST}:{self.shackd.json_port}", "memories", "export", path)
        self.assertIn("cannot write", result.stderr)
        self.assertEqual([x.read_text() for x in self.folder.glob("backup*")], ["old"])
        self.ctl("export vhf", path)
        self.assertIn("1,Call,", path.read_text())
        self.assertEqual(path.stat().st_mode & 0o777, 0o640)

    def test_output_that_is_lost_is_a_failure(self):
        result = harness.run("sh", "-c", '"$@" >/dev/full', "sh", harness.program("shackctl"), "-H",
                             f"{harness.HOST}:{self.shackd.json_port}", "memories", "--json")
        self.assertEqual(result.returncode, REFUSED)
        self.assertIn("No space left", result.stderr)

    def test_import_says_what_it_leaves_out(self):
        path = self.folder / "list.csv"
        path.write_text("Name;Frequency\nNear;145,5\nFar;433,5\n", "utf-16")
        self.assertIn("Dry run: 1 added", self.ctl("import vhf --dry-run", path))
        self.assertIn("no memories", self.ctl("list vhf"))
        self.assertIn("Line 3 (Far, 433.500 MHz) is left out: vhf tunes",
                      self.ctl("import vhf", path))
        path.write_text("Name;Frequency\nNew;145,5\nBad;14x\n")
        self.assertIn("list.csv was not imported: line 3",
                      self.ctl("import vhf", path, status=REFUSED))
        self.assertNotIn("New", self.ctl("list vhf"))


class Kills(harness.TestCase):
    SLOTS = 50

    def test_200_kills_during_writes_lose_nothing_that_was_acknowledged(self):
        config = self.config(VHF)
        chance = random.Random(1)
        acknowledged = {}  # by number: the newest serial, which is the memory's name
        serial = 0
        for _ in range(201):
            daemon = self.start_daemon(config)
            client = daemon.json()
            listed = client.call("list_memories")
            self.assertIsNone(listed["warning"])
            stored = {x["number"]: int(x["name"]) for x in listed["memories"]}
            for number, newest in acknowledged.items():
                self.assertGreaterEqual(stored.get(number, -1), newest)

            # Each kill comes with a write or two still unanswered.
            waiting = []
            for _ in range(chance.randint(3, 6)):
                serial += 1
                number = serial % self.SLOTS
                waiting.append((client.request("store_memory", number=number, name=str(serial),
                                               hz=145000000), number, serial))
                if len(waiting) > 2:
                    request, number, done = waiting.pop(0)
                    client.result(request)
                    acknowledged[number] = done
            client.request("store_memory", number=self.SLOTS, name="0", hz=145000000)
            time.sleep(chance.uniform(0, 0.001))
            daemon.kill()
        self.assertEqual(len(acknowledged), self.SLOTS)
        self.assertLessEqual(len(list((self.folder / "state").glob("vhf.memories*"))), 2)


if __name__ == "__main__":
    harness.main()
