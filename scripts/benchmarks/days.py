"""The default days of a transient, against analysing every day."""
from pathlib import Path

from .measure import in_process


def against_daily(folder: Path) -> bool:
    print(in_process("days", "1000", "200"), end="")
    return True
