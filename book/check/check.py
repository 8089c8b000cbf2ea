"""Builds a book, and reports what mdBook lets pass. Usage: check.py FOLDER"""

from __future__ import annotations

import re
import subprocess
import sys
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

INCLUDE = re.compile(r"\{\{\s*#include\s+([^:}\s]+)(?::([^}\s]*))?\s*\}\}")
RUST_BLOCK = re.compile(r"^ *```rust.*?\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
CHAPTER = re.compile(r"\]\(([^)]+)\)")


class Page(HTMLParser):
    """The ids in a rendered page, and the links and images in its text."""

    def __init__(self, file: Path) -> None:
        super().__init__()
        self.ids: set[str] = set()
        self.links: list[str] = []
        self.in_text = False
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.in_text |= tag == "main"
        for name, value in attrs:
            if value and name == "id":
                self.ids.add(value)
            elif value and name in ("href", "src") and self.in_text:
                self.links.append(value)

    def handle_endtag(self, tag: str) -> None:
        self.in_text &= tag != "main"


def include_faults(page: Path) -> Iterator[str]:
    text = page.read_text(encoding="utf-8")
    for name, anchor in INCLUDE.findall(text):
        file = page.parent / name
        if not file.is_file():
            yield f"includes {name}, which is missing"
            continue
        included = file.read_text(encoding="utf-8")
        if anchor:
            name_ends = rf"{re.escape(anchor)}(?![\w-])"
            pattern = rf"ANCHOR:\s*{name_ends}[^\n]*\n(.*?)^[^\n]*ANCHOR_END:\s*{name_ends}"
            found = re.search(pattern, included, re.MULTILINE | re.DOTALL)
            if not (found and found[1].strip()):
                yield f"includes the anchor `{anchor}`, which is missing, open or empty in {name}"
        elif not included.strip():
            yield f"includes {name}, which is empty"
        elif "ANCHOR" in included:
            yield f"includes all of {name}, and so shows its anchors"
    for block in RUST_BLOCK.findall(text):
        if INCLUDE.sub("", block).strip():
            yield "has Rust code that is typed in, and that no test runs"


def link_faults(page: Path, site: Path) -> Iterator[str]:
    for link in Page(page).links:
        url = urlsplit(link)
        if url.scheme or url.netloc:
            continue
        target = (page.parent / unquote(url.path)).resolve() if url.path else page
        if not (target.is_file() and target.is_relative_to(site)):
            yield f"links to {link}, which is not in the book"
        elif url.fragment and unquote(url.fragment) not in Page(target).ids:
            yield f"links to {link}, but that page has no such heading"


def faults(book: Path) -> Iterator[str]:
    source, site = book.resolve() / "src", book.resolve() / "html"
    build = subprocess.run(["mdbook", "build", book], capture_output=True, text=True, check=False)
    if build.returncode != 0:
        yield f"mdbook failed: {build.stderr}"
        return
    yield from (line for line in build.stderr.splitlines() if re.search("WARN|ERROR", line))

    summary = source / "SUMMARY.md"
    chapters = {source / name for name in CHAPTER.findall(summary.read_text(encoding="utf-8"))}
    for page in sorted(set(source.rglob("*.md")) - {summary}):
        name = page.relative_to(source)
        if page not in chapters:
            yield f"{name} is left out of SUMMARY.md"
            continue
        found = [*include_faults(page), *link_faults(site / name.with_suffix(".html"), site)]
        yield from (f"{name} {fault}" for fault in found)


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or None)
