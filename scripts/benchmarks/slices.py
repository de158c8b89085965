"""The methods of slices."""
import json
from pathlib import Path

from .measure import ROOT, feplugin, in_process, report

JIANG = ROOT / "templates" / "two-layer-risk" / "study.toml"


def against_a_plain_loop(folder: Path) -> bool:
    plain = 300_000 * float(in_process("surfaces", JIANG).split()[0])
    ours = feplugin("run", JIANG, "--out", folder / "run", "--set", "sampling.samples=300000")
    return report("Times faster than a plain loop", plain / ours.cpu, 20,
                  f"{ours.cpu:.1f} s of CPU and {ours.wall:.1f} s of wall time against {plain:.0f} s, in {ours.megabytes:.0f} MB")


def with_friction(folder: Path) -> bool:
    cost = feplugin("run", ROOT / "templates" / "clay-bank", "--out", folder, "--set", "solver.kind=bishop",
                    "--set", "sampling.samples=20000")
    surfaces = json.loads((folder / "summary.json").read_text("utf-8"))["scenarios"][0]["surfaces"]["trial"]
    return report("Million frictional surfaces a CPU second", 20_000 * surfaces / cost.cpu / 1e6, 2,
                  f"{surfaces} surfaces, in {cost.megabytes:.0f} MB")
