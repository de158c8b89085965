"""`post` on displacement tables, against pandas, scikit-learn and scipy."""
import math
import os
import random
import sys
from pathlib import Path

from .measure import feplugin, measure, report


def write_tables(folder: Path, count: int) -> None:
    """Circular slides in the clay bank, on 3,300 nodes."""
    folder.mkdir()
    rng = random.Random(1)
    nodes = [(x, j / 32 * min(30, max(10, 30 - (x - 30) * 20 / 23.835))) for x in (i * 80 / 99 for i in range(100)) for j in range(33)]
    for number in range(count):
        cx, radius = rng.uniform(42, 48), rng.uniform(28, 36)
        with open(folder / f"{number:04d}.csv", "w") as table:
            table.write("node,x,y,u1,u2\n")
            for label, (x, y) in enumerate(nodes, 1):
                turn = 1e-3 / (1 + math.exp(math.hypot(x - cx, y - 38) - radius))
                table.write(f"{label},{x:.4f},{y:.4f},{turn * (38 - y):.6e},{turn * (x - cx):.6e}\n")


def against_python(folder: Path) -> bool:
    write_tables(folder / "tables", 1000)
    for copy in range(5):
        (folder / "many" / str(copy)).mkdir(parents=True)
        for table in (folder / "tables").iterdir():
            os.link(table, folder / "many" / str(copy) / table.name)

    # One thread is scikit-learn's cheapest in CPU time on tables this small.
    theirs = measure("env", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", sys.executable, Path(__file__).with_name("python_post.py"),
                     folder / "tables")
    ours, many = (feplugin("post", folder / name, "--out", folder / f"{name}-out") for name in ("tables", "many"))
    return report("Times faster than Python", theirs.wall / ours.wall, 5,
                  f"{ours.wall:.1f} s against {theirs.wall:.1f} s, and {ours.cpu:.1f} against {theirs.cpu:.1f} s of CPU; "
                  f"{ours.megabytes:.0f} MB, and {many.megabytes:.0f} MB for five times the files")
