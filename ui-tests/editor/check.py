"""What rust-analyzer makes of shop.rs, run in a crate that holds it. `$` marks the cursor."""

from __future__ import annotations

import re
import unittest
from pathlib import Path

from lsp import Editor

FILE = Path("src/main.rs")
SOURCE = FILE.read_text()

COMPONENTS = {"gate", "workers"}
INPUTS = {"job", "halt"}
OUTPUTS = {"done", "load"}
PHASES = {"Idle", "Busy", "Off"}
NAMES = COMPONENTS | INPUTS | OUTPUTS | PHASES | {"order", "close", "served", "id", "current"}

# A use of a name, and its declaration.
USES = [
    ("gate.do$ne ->", "outputs($done"),
    ("-> gate.j$ob", "$job: Job"),
    ("workers.len()].j$ob", "$job: Job"),
    ("self.or$der", "{ $order"),
    ("self.ser$ved", "{ $served"),
    ("gate.lo$ad", "$load: f64"),
    ("ga$te.done", "$gate: Server"),
    ("-> wor$kers[i]", "$workers: [Server]"),
    ("% wor$kers.len()", "$workers: [Server]"),
    ("workers, ga$te }", "$gate: Server"),
    ("receive j$ob", "$job: Job"),
    ("output do$ne", "outputs($done"),
    ("go to Bu$sy", "$Busy,\n"),
    ("hold in Bu$sy", "$Busy,\n"),
    ("Idle | Bu$sy", "$Busy,\n"),
]


def typed(old: str, new: str) -> str:
    assert SOURCE.count(old) == 1, old
    return SOURCE.replace(old, new)


def at(marked: str) -> str:
    return typed(marked.replace("$", ""), marked)


class InTheEditor(unittest.TestCase):
    editor: Editor

    @classmethod
    def setUpClass(cls) -> None:
        cls.editor = Editor(FILE)
        cls.addClassCleanup(cls.editor.close)

    def test_completion_offers_the_names_that_fit_and_no_others(self) -> None:
        line, rule = "self.order -> gate.job;", "from Busy go to Idle;"
        for old, new, expected in [
            (line, "$\n" + line, COMPONENTS),
            (line, "ga$\n" + line, COMPONENTS),
            ("self.served;", "self.served;\n$", COMPONENTS),
            (line, "self.order -> $;", COMPONENTS),
            (line, "self.order -> gate.job, wo$;", COMPONENTS),
            (line, "self.$", {"order", "close"}),
            (line, "gate.$", OUTPUTS),
            (line, "gate.d$ -> self.served;", OUTPUTS),
            (line, "self.order -> gate.$;", INPUTS),
            (line, "gate.done -> self.$;", {"served"}),
            ("workers[i].halt", "workers[i].$", INPUTS),
            ("last.id < n", "last.i$ < n", {"id"}),
            ("unused { gate.halt", "unused { $ gate.halt", COMPONENTS),
            ("workers.load }", "workers.$ }", INPUTS | OUTPUTS),
            ("unused { gate.halt", "unused { gate.h$", INPUTS | OUTPUTS),
            ("workers.load }", "self.$ }", {"order", "close", "served"}),
            (rule, "from Busy go to $;", PHASES),
            (rule, "from Busy go to I$;", PHASES),
            (rule, "from $", PHASES),
            (rule, "when in Idle | $", PHASES),
            (rule, "when in Idle and receive $", INPUTS),
            ("receive halt", "receive $", INPUTS),
            ("receive halt", "receive h$", INPUTS),
            (rule, "after Busy output $;", OUTPUTS),
            ("self.current = work.id;", "self.current = work.$;", {"id"}),
            ("self.current = work.id;", "self.cu$ = work.id;", {"current"}),
        ]:
            with self.subTest(new):
                answer = self.editor.ask("completion", typed(old, new)) or {"items": []}
                self.assertEqual({item["label"] for item in answer["items"]} & NAMES, expected)

    def test_a_name_leads_to_its_declaration_alone(self) -> None:
        for use, declaration in USES:
            with self.subTest(use):
                targets = self.editor.ask("definition", at(use))
                found = [(it["uri"], self.editor.offset(it["range"]["start"])) for it in targets]
                start = SOURCE.index(declaration.replace("$", "")) + declaration.index("$")
                self.assertEqual(found, [(self.editor.uri, start)])

    def test_hover_shows_the_declaration_and_no_internals(self) -> None:
        comments = {"job": "Work to be done.", "gate": "Lets orders in.", "Busy": "At work on a job."}
        for use, declaration in USES:
            with self.subTest(use):
                name = re.split(r"\W", declaration.split("$")[1])[0]
                shown = self.editor.ask("hover", at(use))["contents"]["value"]
                self.assertIn(name, shown)
                self.assertIn(comments.get(name, ""), shown)
                self.assertNotIn("__", shown)
                self.assertLess(len(shown), 250, shown)

    def test_renaming_changes_every_use(self) -> None:
        for name, places in [
            ("gate", ["ga$te: Server", "ga$te.done", "shop.ga$te"]),
            ("workers", ["wor$kers: [Server]", "-> wor$kers[i]", "0..wor$kers.len()"]),
            ("Busy", ["Bu$sy,\n", "go to Bu$sy", "ServerPhase::Bu$sy"]),
            ("halt", ["ha$lt: ()", "receive ha$lt", "[i].ha$lt"]),
            ("served", ["ser$ved: Job", "self.ser$ved"]),
        ]:
            for place in places:
                with self.subTest(place):
                    renamed = name + "2"
                    edit = self.editor.ask("rename", at(place), newName=renamed)
                    self.assertEqual(self.editor.edited(edit), re.sub(rf"\b{name}\b", renamed, SOURCE))

    def test_a_correct_file_shows_no_error(self) -> None:
        report = self.editor.ask("diagnostic", "$" + SOURCE)
        self.assertEqual([it["message"] for it in report["items"] if it["severity"] <= 2], [])

    def test_a_mistake_shows_on_its_line(self) -> None:
        text = typed("gate.done ->", "$gaet.done ->")
        report = self.editor.ask("diagnostic", text)
        lines = {it["range"]["start"]["line"] for it in report["items"] if "no component" in it["message"]}
        self.assertEqual(lines, {text[: text.index("$")].count("\n")})


if __name__ == "__main__":
    unittest.main()
