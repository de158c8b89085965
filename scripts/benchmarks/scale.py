"""The cost of joining a large run, and of a Python hook."""
import os
import sys
from pathlib import Path

from .measure import ROOT, feplugin, in_process, report

# The study gu-dry.
STUDY = ROOT / "templates" / "clay-bank"


def join(folder: Path) -> bool:
    feplugin("run", STUDY, "--out", folder, "--set", "sampling.samples=100")
    in_process("repeat", folder, 1_000_000)
    cost = feplugin("report", folder)
    with open(folder / "results.csv") as table:
        rows = sum(1 for _ in table) - 1
    return report("MB to join a million results", cost.megabytes, 500, f"{rows:,} rows in {cost.wall:.1f} s, and {cost.cpu:.1f} s of CPU",
                  at_most=True) and rows == 1_000_000


def idle_hook(folder: Path) -> bool:
    os.environ["FEPLUGIN_PYTHON"] = sys.executable
    (folder / "idle.py").write_text("def adjust(ground):\n    pass\n")
    pairs = [(feplugin("run", STUDY, "--out", folder / f"plain-{turn}"),
              feplugin("run", STUDY, "--out", folder / f"hooked-{turn}", "--python", folder / "idle.py")) for turn in range(3)]
    plain, hooked = (min(cost.cpu for cost in costs) for costs in zip(*pairs))
    same = (folder / "plain-0" / "results.csv").read_bytes() == (folder / "hooked-0" / "results.csv").read_bytes()
    return report("Per cent slower with an idle hook", 100 * (hooked / plain - 1), 10,
                  f"{hooked:.2f} against {plain:.2f} s of CPU, the best of three; results {'the same' if same else 'DIFFER'}",
                  at_most=True) and same
