"""./run's set-up, on a PATH that holds no compiler and at most a stand-in for apt-get."""

import os
import shutil

import harness


class SetUp(harness.TestCase):
    def setUp(self):
        for tool in "bash", "cat", "dirname", "env", "readlink":
            os.symlink(shutil.which(tool), self.folder / tool)

    def stand_in(self, name, script):
        (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.folder / name).chmod(0o755)

    def run_script(self, *arguments):
        return harness.run(harness.ROOT / "run", *arguments, cwd=self.folder,
                           env={"PATH": self.folder})

    def packages_asked_for(self, *arguments):
        """On a Debian system that has only gcc, and whose apt-get fails."""
        self.stand_in("dpkg-query", '[ "$3" = gcc ] && echo installed')
        self.stand_in("sudo", 'exec "$@"')
        self.stand_in("apt-get", 'echo "$@" >asked; exit 100')
        self.assertIn("could not install", self.run_script(*arguments).stderr)
        return (self.folder / "asked").read_text().split()

    def test_help_needs_nothing(self):
        result = self.run_script("help")
        self.assertEqual(result.returncode, 0)
        self.assertIn("./run -c FILE", result.stdout)

    def test_a_mistyped_command_is_refused(self):
        for arguments in ["tset"], ["test", "--al"]:
            result = self.run_script(*arguments)
            self.assertEqual(result.returncode, 2)
            self.assertIn(arguments[-1], result.stderr)

    def test_another_system_is_told_the_packages(self):
        result = self.run_script()
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, "install .*meson.*libuv1-dev")

    def test_debian_gets_only_what_is_missing_and_needed(self):
        demo, test = self.packages_asked_for(), self.packages_asked_for("test")
        self.assertLessEqual({"--no-install-recommends", "libuv1-dev"}, set(demo))
        self.assertEqual({"gcc", "libcmocka-dev"} & set(demo), set())
        self.assertIn("libcmocka-dev", test)
        self.assertNotIn("wsjtx", test)
