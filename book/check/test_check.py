"""Shows that each check can fail, on a small book with one fault at a time."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOUND = {
    "book.toml": '[build]\nbuild-dir = "html"\ncreate-missing = false\n',
    "code.rs": "// ANCHOR: whole\nfn f() {}\n// ANCHOR_END: whole\n// ANCHOR: open\nfn g() {}\n",
    "empty.txt": "",
    "src/SUMMARY.md": "- [One](one.md)\n- [Two](inner/two.md)\n",
    "src/picture.svg": "<svg/>",
    "src/one.md": "# One\n\n[On](inner/two.md#a-heading) [up](#one) ![A picture](picture.svg)\n\n"
    "```rust,ignore\n{{#include ../code.rs:whole}}\n```\n",
    "src/inner/two.md": "# Two\n\n## A heading\n\n[Back](../one.md)\n",
}

# What is added to the first page, and what the check must then say.
FAULTS = {
    "{{#include ../gone.rs}}": "gone.rs, which is missing",
    "{{#include ../empty.txt}}": "which is empty",
    "{{#include ../code.rs}}": "shows its anchors",
    "{{#include ../code.rs:who}}": "the anchor `who`",
    "{{#include ../code.rs:open}}": "the anchor `open`",
    "```rust\nfn typed() {}\n```": "typed in",
    "[A page](gone.md)": "gone.html, which is not in the book",
    "[Outside](../code.rs)": "code.rs, which is not in the book",
    "![An image](gone.png)": "gone.png, which is not in the book",
    "[A heading](inner/two.md#gone)": "no such heading",
    "[A heading here](#gone)": "no such heading",
    "A bare Vec<T> is taken for a tag": "WARN",
}


def check(changes: dict[str, str]) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in (SOUND | changes).items():
            file = Path(folder, name)
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(text, encoding="utf-8")
        command = [sys.executable, str(Path(__file__).with_name("check.py")), folder]
        return subprocess.run(command, capture_output=True, text=True, check=False)


class Checks(unittest.TestCase):
    def assert_refused(self, changes: dict[str, str], message: str) -> None:
        result = check(changes)
        self.assertEqual(result.returncode, 1)
        self.assertIn(message, result.stderr)

    def test_a_sound_book_passes(self) -> None:
        result = check({})
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_each_fault_in_a_page_is_reported(self) -> None:
        for fault, message in FAULTS.items():
            with self.subTest(fault):
                self.assert_refused({"src/one.md": f"{SOUND['src/one.md']}\n{fault}\n"}, message)

    def test_a_page_must_be_in_the_summary(self) -> None:
        self.assert_refused({"src/three.md": "# Three\n"}, "three.md is left out")

    def test_a_page_in_the_summary_must_exist(self) -> None:
        self.assert_refused({"src/SUMMARY.md": "- [Gone](gone.md)\n"}, "mdbook failed")
