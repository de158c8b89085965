"""Writes the nodal displacements of an ABAQUS .odb as a table that `feplugin post` reads.

Usage: abaqus python export_odb.py NAME.odb NAME.csv

It writes every frame of the last step, and the last frame of each earlier one. ABAQUS has Python 2.7 up to release 2023
and Python 3 after that, so the script is valid in both, and its types are in comments.
"""
import os
import sys

import odbAccess

MYPY = False
if MYPY:
    from typing import Any, Dict, Iterator, Tuple  # noqa: F401


def open_odb(path):
    # type: (str) -> Any
    if odbAccess.isUpgradeRequiredForOdb(path):
        upgraded = os.path.splitext(os.path.basename(path))[0] + "-upgraded.odb"
        odbAccess.upgradeOdb(path, upgraded)
        path = upgraded
    return odbAccess.openOdb(path, readOnly=True)


def quoted(text):
    # type: (str) -> str
    return '"' + text.replace('"', '""') + '"'


def rows(odb):
    # type: (Any) -> Iterator[str]
    positions = {}  # type: Dict[Tuple[str, int], Any]
    for name, instance in odb.rootAssembly.instances.items():
        for node in instance.nodes:
            positions[name, int(node.label)] = node.coordinates
    steps = [step for step in odb.steps.values() if len(step.frames) > 0]
    for place, step in enumerate(steps):
        count = len(step.frames)
        for frame in (step.frames[i] for i in range(0 if place == len(steps) - 1 else count - 1, count)):
            if "U" not in frame.fieldOutputs.keys():
                continue
            where = "%s,Increment %d: Step Time = %.12g" % (quoted(step.name), frame.incrementNumber, frame.frameValue)
            for value in frame.fieldOutputs["U"].values:
                if value.instance is None:
                    continue
                at = positions[value.instance.name, int(value.nodeLabel)]
                move = value.dataDouble if str(value.precision) == "DOUBLE_PRECISION" else value.data
                yield "%s,%s,%d,%.9g,%.9g,%.9g,%.9g\n" % (
                    where, quoted(value.instance.name), value.nodeLabel, at[0], at[1], move[0], move[1])


def export(source, target):
    # type: (str, str) -> None
    odb = open_odb(source)
    try:
        # The table gets its name only when it is whole.
        with open(target + ".part", "w") as table:
            table.write("Step,Frame,Part Instance Name,Node Label,X,Y,U-U1,U-U2\n")
            table.writelines(rows(odb))
    finally:
        odb.close()
    if os.path.exists(target):
        os.remove(target)
    os.rename(target + ".part", target)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    export(sys.argv[1], sys.argv[2])
