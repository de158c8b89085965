"""Awkward slopes. Where finite elements read over 5 % above Spencer's method, a lower bound decides which is wrong."""
import json
import subprocess
from collections import Counter
from multiprocessing import Pool
from pathlib import Path
from typing import Any

from .measure import BUILT

MARGINS = (1.02, 1.05)


def vertical_cut(cells: int = 16) -> dict[str, Any]:
    """An undrained cut 10 m high on a firm base, whose γH/c is 1 at full strength."""
    def node(i: int, j: int) -> int:
        return i * (cells + 1) + j
    span = range(cells)
    return {
        "nodes": [[15 * (1 - (1 - i / cells) ** 2), 10 * (j / cells) ** 2] for i in range(cells + 1) for j in range(cells + 1)],
        "elements": [{"corners": [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)], "cohesion": 200, "tan_friction": 0,
                      "unit_weight": 20, "pressures": [0] * 5} for i in span for j in span],
        "sides": [side for k in span for side in ({"from": node(cells, k), "to": node(cells, k + 1), "ponding": [0, 0]},
                                                  {"from": node(k + 1, cells), "to": node(k, cells), "ponding": [0, 0]},
                                                  {"from": node(0, k + 1), "to": node(0, k), "ponding": None})],
    }


def stands(mesh: dict[str, Any], factor: float) -> bool:
    from .lower_bound import load_factor  # Only this benchmark needs cvxopt.
    return load_factor(mesh, factor) >= 1


def margin(path: Path) -> float | None:
    """The smallest of the margins by which finite elements are proved to overstate FS at most."""
    case = json.loads(path.read_text("utf-8"))
    found = next((each for mesh in case["meshes"] for each in MARGINS if stands(mesh, case["fem"] / each)), None)
    bound = f"at least {case['fem'] / found:.3f}" if found else "not proved"
    print(f"{path.stem}: finite elements {case['fem']:.3f}, Spencer {case['spencer']:.3f}; the true FS is {bound}", flush=True)
    return found


def examine(folder: Path) -> bool:
    # CHOLMOD hangs in a process that is forked after it has been used, so only the workers use it.
    with Pool() as pool:
        # The cut's true γH/c is between 3.772 and 3.786 (Pastor et al. 2000).
        if pool.starmap(stands, [(vertical_cut(), 3.7), (vertical_cut(), 3.79)]) != [True, False]:
            print("The lower bound is wrong for a vertical cut.")
            return False
        counts = Counter(pool.imap(margin, sorted(folder.glob("*.json"))))
    print("; ".join([*(f"{counts[each]} proved within {each - 1:.0%}" for each in MARGINS), f"{counts[None]} not proved"]))
    return counts[None] == 0


def cases(folder: Path) -> bool:
    solving = subprocess.run(["dotnet", BUILT / "FePlugin.Benchmarks" / "FePlugin.Benchmarks.dll", "hard", "1", "500", "20", folder])
    return examine(folder) and solving.returncode == 0


def search(_: Path) -> bool:
    """The default search for circles against an exhaustive one."""
    command = ["dotnet", str(BUILT / "FePlugin.Benchmarks" / "FePlugin.Benchmarks.dll"), "search"]
    runs = [["1", "50", "solver.kind=bishop"], ["1", "10", "solver.kind=spencer"]]
    return all([subprocess.run(command + run).returncode == 0 for run in runs])
