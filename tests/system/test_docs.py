"""The manual: its reference page is current, and its links lead somewhere.

UPDATE_DOCS=1 writes the reference page afresh.
"""

import os
import pathlib
import re

import harness

ROOT = pathlib.Path(__file__).resolve().parents[2]
REFERENCE = ROOT / "docs" / "json-methods.md"
HEADING = """# JSON methods

This page is made from `rpc.discover`, by `UPDATE_DOCS=1 ./run test docs`. [The JSON
protocol](json.md) describes the framing, the state and the errors. A method takes `radio` unless it
says otherwise, and its result is the radio's state unless it names another.
"""
USUAL_RADIO = "The radio. Needed if there are several."


def row(param):
    kind = param["schema"].get("type", "any")
    kind = kind if isinstance(kind, str) else " or ".join(kind)
    meaning = param["description"].replace("|", r"\|")
    return f"| `{param['name']}` | {kind}{', required' * param['required']} | {meaning} |\n"


def section(method):
    params = [param for param in method["params"] if param["description"] != USUAL_RADIO]
    text = f"\n## {method['name']}\n\n{method['summary']}"
    if all(param["name"] != "radio" for param in method["params"]):
        text += " It takes no `radio`."
    if method["result"]["description"] != "The state.":
        text += f"\n\nResult: {method['result']['description']}"
    if params:
        text += "\n\n| Parameter | Type | Meaning |\n|---|---|---|"
    return text + "\n" + "".join(map(row, params))


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


class Docs(harness.TestCase):
    def test_the_reference_page_is_what_the_daemon_says(self):
        methods = self.daemon(harness.IC255A).json().call("rpc.discover")["methods"]
        page = HEADING + "".join(map(section, methods))
        if os.environ.get("UPDATE_DOCS"):
            REFERENCE.write_text(page)
        self.assertEqual(REFERENCE.read_text(), page)

    def test_every_link_leads_to_a_file_and_a_heading(self):
        broken = []
        for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / path if path else page
                if not target.exists() or (anchor and anchor not in anchors(target)):
                    broken.append(f"{page.name}: {path}#{anchor}")
        self.assertEqual(broken, [])
