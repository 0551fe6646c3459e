"""The man pages and the shells' completions say what the programs do today.

A man page's lists stand between "made:" and "end" comments. They come from the programs' help and
the manual's tables of keys. UPDATE_DOCS=1 writes them afresh.
"""

import os
import re
import shlex
import shutil
import textwrap
import unittest

import harness

MAN = harness.ROOT / "man"
DOCS = harness.ROOT / "docs"
MADE = re.compile(r'(?ms)^(\.\\" made: ([^\n]*)\n).*?^(\.\\" end)$')
GLYPHS = {"\\": r"\e", "-": r"\-", "'": r"\(aq", "`": r"\(ga", "~": r"\(ti", "^": r"\(ha"}


def help_of(name, *words):
    return harness.run(harness.program(name), *words, "--help").stdout


def roff(text):
    """Plain text, as roff."""
    text = "".join(GLYPHS.get(c, c if c.isascii() else rf"\[u{ord(c):04X}]") for c in text)
    return re.sub(r"(?m)^\.", r"\\&.", text)


def roff_of_markdown(text):
    text = re.sub(r"\[([^]]*)\]\([^)]*\)|\*\*", r"\1", text.replace(r"\|", "|"))
    return "".join(rf"\fB{roff(part)}\fR" if index % 2 else roff(part)
                   for index, part in enumerate(text.split("`")))


def item(term, meaning):
    return f".TP\n\\fB{roff(term)}\\fR\n{roff(' '.join(meaning.split()))}\n"


def verbatim(text):
    return f".nf\n{roff(text.strip(chr(10)))}\n.fi\n"


def synopsis(name):
    return verbatim("\n".join(re.findall(rf"(?m)^(?:Usage:| {{6}}) ({name} .*)", help_of(name))))


def options(name):
    rows = re.findall(r"(?m)^ {2,6}(-\S+(?: \S+)*)(?:  +|\n {8,})(.*(?:\n {8,}.*)*)", help_of(name))
    return "".join(item(*row) for row in rows)


def topics():
    """shackctl's commands, by topic."""
    listing = help_of("shackctl").partition("\nOptions")[0]
    return {title: re.findall(r"(?m)^  (\S+)", rows)
            for title, rows in re.findall(r"(?m)^(\S.*):\n((?:  .*\n)+)", listing)}


def commands():
    text = ""
    for title, names in topics().items():
        text += f".SS {roff(title)}\n"
        for name in names:
            usage, _, summary, details = help_of("shackctl", name).split("\n", 3)
            text += item(usage.removeprefix("Usage: shackctl ").strip(), summary)
            for table, prose in re.findall(r"(?m)((?:^ .*\n)+)|((?:^\S.*\n)+)", details):
                text += ".IP\n" + (verbatim(textwrap.dedent(table)) if table else roff(prose))
    return text


def exit_codes():
    codes = help_of("shackctl").partition("Exit codes:")[2].partition(".\n")[0]
    return "".join(item(*row) for row in re.findall(r"(\d)\s([^,]+)", codes))


def model_names():
    return dict(re.findall(r"(?m)^  (\S+) +(.*)", help_of("shacksim").partition("Models:")[2]))


def models():
    text = ""
    for name, wiring in model_names().items():
        text += f".SS {name} ({wiring})\n"
        for line in re.findall(r"(?m)^(Controls.*)|^  (\S.*)\n {6}(.*)",
                               help_of("shacksim", name).partition("Settings of")[2]):
            text += f".PP\n{line[0]}\n" if line[0] else item(*line[1:])
    return text


def cells(row):
    return [cell.strip() for cell in re.split(r"(?<!\\)\|", row)[1:-1]]


def keys_of_table(table):
    head, _, *rows = map(cells, table.splitlines())
    text = ""
    for row in (dict(zip(head, row)) for row in rows):
        if key := row.get("Key") or row.get("Configuration"):
            term = f"{key} ({row['Default']})" if row.get("Default") else key
            text += f".TP\n{roff_of_markdown(term)}\n{roff_of_markdown(row[head[-1]])}\n"
    return text


def keys_of_page(page):
    text = ""
    for title, body in re.findall(r"(?ms)^#+ ([^\n]*)(.*?)(?=^#+ |\Z)", page.read_text()):
        items = "".join(map(keys_of_table, re.findall(r"(?m)(?:^\|.*\n){3,}", body)))
        if items and "simulator" not in title.lower():  # shacksim.1 has those
            text += f".SS {roff(str(page.relative_to(DOCS)))}: {roff_of_markdown(title)}\n{items}"
    return text


def keys():
    pages = sorted(DOCS.rglob("*.md"), key=lambda page: (page.stem != "configuration",
                                                         page.parent == DOCS, page))
    return "The default is in brackets.\n" + "".join(map(keys_of_page, pages))


def make(title):
    program, _, part = title.partition(" ")
    if part in ("synopsis", "options"):
        return {"synopsis": synopsis, "options": options}[part](program)
    return {"shackctl commands": commands, "shackctl exit codes": exit_codes,
            "shacksim models": models, "keys": keys}[title]()


def words_in(page):
    text = re.sub(r"\\f[BRI]", " ", page.read_text()).replace(r"\-", "-")
    return set(re.findall(r"[\w-]+", text))


class ManPages(unittest.TestCase):
    def test_are_current(self):
        for page in sorted(MAN.glob("*.[158]")):
            wanted = MADE.sub(lambda part: part[1] + make(part[2]) + part[3], page.read_text())
            if os.environ.get("UPDATE_DOCS"):
                page.write_text(wanted)
            self.assertTrue(page.read_text() == wanted,
                            f"{page.name} is stale: UPDATE_DOCS=1 ./run test manuals")

    def test_have_every_option(self):
        for page in ["shackd.8", "shackctl.1", "shacksim.1"]:
            named = set(re.findall(r"--[a-z][\w-]*", help_of(page[:-2])))
            self.assertEqual(named - words_in(MAN / page), set(), page)

    def test_have_every_key_that_the_demo_has(self):
        settings = harness.run(harness.program("shackd"), "--demo", "--check").stdout
        named = set(re.findall(r"(?m)^(?!sim_)(\w+) =", settings))
        self.assertIn("tx_timeout", named)
        self.assertEqual(named - words_in(MAN / "shackd.conf.5"), set(),
                         "these are in no table of keys in docs/")

    @unittest.skipUnless(shutil.which("mandoc"), "needs mandoc")
    def test_are_well_formed(self):
        result = harness.run("mandoc", "-Tlint", "-Wwarning", *MAN.glob("*.[158]"))
        self.assertEqual(result.stdout + result.stderr, "")


class Completions:
    """What both shells must offer. offered(line) is what Tab gives at the end of the line."""

    def shell(self, *command):
        folders = [os.path.dirname(harness.program(name)) for name in harness.PROGRAM_FOLDERS]
        path = os.pathsep.join([*folders, os.environ["PATH"]])
        result = harness.run(*command, cwd=self.folder, env={**os.environ, "PATH": path})
        self.assertEqual(result.stderr, "")
        return result.stdout

    def test_commands(self):
        names = {name for names in topics().values() for name in names}
        self.assertIn("correction", names)
        self.assertEqual(self.offered("shackctl --timeout 3 "), names | {"help"})
        self.assertEqual(self.offered("shackctl --token-file t --fingerprint AB st"),
                         {"status", "step", "stop"})

    def test_options(self):
        self.assertEqual(self.offered("shackd --c"), {"--check", "--config"})
        self.assertEqual(self.offered("shackd --log-level w"), {"warning"})
        self.assertEqual(self.offered("shackctl memories import --dr"), {"--dry-run"})

    def test_radios_come_from_the_daemon_that_is_named(self):
        daemon = self.daemon(harness.STOCK + harness.IC255A)
        line = f"shackctl -H {harness.HOST}:{daemon.json_port} ptt "
        harness.wait_for("radios", lambda: self.offered(line) == {"hf", "vhf", "on", "off"})

    def test_verbs_need_no_daemon(self):
        line = f"shackctl -H {harness.HOST}:{harness.free_port()} memories e"
        self.assertEqual(self.offered(line), {"edit", "export"})

    def test_simulators(self):
        self.assertEqual(self.offered("shacksim "), set(model_names()))
        self.assertEqual(self.offered("shacksim ft757gx --cp"), {"--cpu"})
        self.assertEqual(self.offered("shacksim ft757gx --cat "), {"yaesu", "kenwood"})


class Bash(Completions, harness.TestCase):
    def offered(self, line):
        name = line.split()[0]
        script = f"""source "$0"; COMP_LINE={shlex.quote(line)} COMP_POINT={len(line)}
                     _{name} {name}; echo "${{COMPREPLY[@]}}" """
        output = self.shell("bash", "-c", script, harness.ROOT / "completion/shackd.bash")
        return set(output.split())


@unittest.skipUnless(shutil.which("zsh"), "needs zsh")
class Zsh(Completions, harness.TestCase):
    # Completion runs only in the line editor, so a second zsh gets a terminal and a Tab.
    SETUP = r"""
        fpath=($PWD $fpath); autoload -U compinit; compinit -u -D
        compadd() {
            local -a fitting
            if (( ! ${@[(I)-[OAD]]} )); then
                builtin compadd -O fitting "$@"; print -rl -- $fitting >>offered
            fi
            builtin compadd "$@"
        }
        finish() { zle complete-word; exit }
        zle -N finish; bindkey '^I' finish; unsetopt auto_list; print SET''UP
        """
    TYPIST = r"""
        zmodload zsh/zpty; zpty shell zsh -f -i; zpty -w shell 'source ./setup'
        zpty -r shell text '*SETUP*'; zpty -w -n shell "$1"$'\t'; zpty -r shell >/dev/null
        """

    def offered(self, line):
        shutil.copy(harness.ROOT / "completion/shackd.zsh", self.folder / "_shackd")
        (self.folder / "setup").write_text(self.SETUP)
        (self.folder / "offered").write_text("")
        self.shell("zsh", "-fc", self.TYPIST, "zsh", line)
        return set((self.folder / "offered").read_text().split())
