#!/usr/bin/env python3
"""How the reliability of a river bank falls as its water table rises.

Usage: water_levels.py LIBRARY [FOLDER], where LIBRARY is a folder that holds the built or installed tool.
"""
import sys
from pathlib import Path

import load_feplugin

BANK = """
title = "River bank"
section = { surface = [[0, 15], [15, 15], [35, 5], [52, 5]], base = 0 }
solver.kind = "bishop"
sampling.samples = 200

[soils.silt]
unit_weight = 20
cohesion = { mean = 8, cov = 0.3 }
friction = { mean = 24, cov = 0.12 }
correlation = { model = "gaussian", fluctuation = [30, 4] }
"""


def main(library: str, folder: str = "water-levels-results") -> None:
    try:
        load_feplugin.load(library)
    except FileNotFoundError as fault:
        sys.exit(str(fault))
    from FePlugin.Studies import SlopeStudy

    bank = SlopeStudy.Parse(BANK)
    # A Pf of 0 means only that no realisation failed, so the upper end of its 95 % interval goes with it.
    print("level,fs,pf,pf_high")
    for level in (6, 9, 12):
        study = bank.With("water.line", str([[0, level], [15, level], [35, 5], [52, 5]]))
        found = study.Run(str(Path(folder, f"level-{level}"))).Scenarios[0]
        print(f"{level},{found.AtMeans.Fs:.3f},{found.Pf:.3f},{found.PfHigh:.3f}")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
