#!/usr/bin/env python3
"""Types at the demo in tmux, and prints its screen as SVG. `make picture` runs it."""

import html
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

COLUMNS, ROWS = 84, 15
CELL_WIDTH, CELL_HEIGHT, MARGIN = 8.4, 19, 14
INK, PAPER = "#d8dee9", "#20242c"
COLOURS = {31: "#ef7b7b", 32: "#9ad17f", 33: "#ebcb8b"}
# Keys, and text that shows that they have had their effect.
SCRIPT = [
    ([], "demo>"),
    (['echo "café, naïve and Ελληνικά all edit properly"', "Enter"], "\ncafé"),
    (["wc -l notes.txt", "Enter"], "3 notes.txt\ndemo>"),
    (['\x1b[200~echo "a paste waits for Enter"\nwc -l no\necho "and each row is then a line"\n\x1b[201~', "Up", "C-e", "Tab", "Tab"], "notes.md"),
]


def style_after(style: dict[str, str], codes: str) -> dict[str, str]:
    for code in (int(part or 0) for part in codes.split(";")):
        change = {1: {"font-weight": "bold"}, 2: {"opacity": "0.5"}, 7: {"reverse": "yes"}, 39: {"fill": INK}}.get(code, {})
        style = {} if code == 0 else {**style, **change, **({"fill": COLOURS[code]} if code in COLOURS else {})}
    return style


def rectangle(column: int, row: int, length: float) -> str:
    x, y = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT
    return f'<rect x="{x:.1f}" y="{y}" width="{length * CELL_WIDTH:.1f}" height="{CELL_HEIGHT}" fill="{INK}"/>'


def svg(screen: str, cursor: list[int]) -> str:
    rows = screen.rstrip().split("\n")
    width, height = 2 * MARGIN + COLUMNS * CELL_WIDTH, 2 * MARGIN + len(rows) * CELL_HEIGHT
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height}" font-family="DejaVu Sans Mono, Menlo, monospace" font-size="14" fill="{INK}">',
        f'<rect width="100%" height="100%" rx="6" fill="{PAPER}"/>',
        rectangle(cursor[0], cursor[1], 0.25),
    ]
    style: dict[str, str] = {}
    for row, line in enumerate(rows):
        column = 0
        for codes, text in re.findall(r"\x1b\[([\d;]*)m|([^\x1b]+)", line):
            if not text:
                style = style_after(style, codes)
                continue
            if "reverse" in style:
                parts.append(rectangle(column, row, len(text)))
            attributes = " ".join(f'{name}="{value}"' for name, value in ({"fill": PAPER} if "reverse" in style else style).items())
            x, y = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT + 14
            parts.append(f'<text x="{x:.1f}" y="{y}" xml:space="preserve" {attributes}>{html.escape(text)}</text>')
            column += len(text)
    return "\n".join([*parts, "</svg>"])


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        for name in ["notes.txt", "notes.md", "notebook.pdf", "novel.tex"]:
            Path(home, name).write_text("1\n2\n3\n")
        environment = {"HOME": home, "PATH": os.environ["PATH"], "LANG": "C.UTF-8"}

        def tmux(*arguments: str) -> str:
            return subprocess.check_output(["tmux", "-f", "/dev/null", "-S", f"{home}/.socket", *arguments], env=environment, text=True)

        tmux("new-session", "-d", "-c", home, "-x", str(COLUMNS), "-y", str(ROWS), *map(os.path.abspath, sys.argv[1:]))
        try:
            for keys, effect in SCRIPT:
                tmux("send-keys", *keys, "")
                deadline = time.monotonic() + 10
                while effect not in tmux("capture-pane", "-p"):
                    if time.monotonic() > deadline:
                        sys.exit(f"the demo never showed {effect!r}")
            print(svg(tmux("capture-pane", "-p", "-e"), [int(number) for number in tmux("display", "-p", "#{cursor_x} #{cursor_y}").split()]))
        finally:
            tmux("kill-server")


if __name__ == "__main__":
    main()
