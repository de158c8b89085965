"""Sequential Gaussian simulation."""
from pathlib import Path

from .measure import in_process


def growth(folder: Path) -> bool:
    print(in_process("sequential"), end="")
    return True
