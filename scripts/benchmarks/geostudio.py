"""`post` on many copies of GeoStudio's drawdown example."""
import os
import shutil
from pathlib import Path

from .measure import feplugin, report

SAMPLE = Path(__file__).resolve().parents[3] / "shared" / "samples" / "geostudio" / "Rapid drawdown.gsz"


def many_projects(folder: Path) -> bool:
    first = shutil.copy(SAMPLE, folder / "dam.gsz")
    for count in (200, 1000):
        (folder / str(count)).mkdir()
        for number in range(count):
            os.link(first, folder / str(count) / f"{number:04d}.gsz")
    few, many = (feplugin("post", folder / str(count), "--out", folder / f"{count}-out") for count in (200, 1000))
    return report("Projects read in a second", 200 / few.wall, 20,
                  f"200 in {few.wall:.1f} s, {few.cpu:.1f} s of CPU and {few.megabytes:.0f} MB; {many.megabytes:.0f} MB for 1000")
