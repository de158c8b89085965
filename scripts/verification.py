#!/usr/bin/env python3
"""Solves the published slopes, and writes their tables into docs/verification.md."""
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "verification.md"
START, END = "<!-- scripts/verification.py writes from here -->", "<!-- to here -->"

if __name__ == "__main__":
    tables = subprocess.run(["dotnet", "run", "--project", ROOT / "tests" / "FePlugin.Benchmarks", "--", "published"],
                            check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
    text = PAGE.read_text("utf-8")
    PAGE.write_text(f"{text[:text.index(START)]}{START}\n\n{tables}\n{text[text.index(END):]}", "utf-8")
