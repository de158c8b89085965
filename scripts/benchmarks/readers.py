"""How each reader's time and memory grow from a large file to one ten times its size."""
import math
import os
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Callable, Iterator

from .measure import feplugin, report

Writer = Callable[[Path, int], None]
SHEET = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def grid(count: int) -> tuple[list[tuple[int, int, int]], list[tuple[int, ...]]]:
    side = math.isqrt(count) + 1
    nodes = [(1 + i * side + j, i, j) for i in range(side) for j in range(side)]
    corners = [n for n, i, j in nodes if max(i, j) < side - 1]
    return nodes, [(e, n, n + side, n + side + 1, n + 1) for e, n in enumerate(corners, 1)]


def write_dxf(path: Path, count: int) -> None:
    """Ten wavy strata of loose lines."""
    def lines() -> Iterator[tuple[int, float, float, float, float]]:
        steps = count // 20
        for layer in range(10):
            yield from ((layer, x, 2 * layer, x, 2 * layer + 2) for x in (0, 100))
            for level in (2 * layer, 2 * layer + 2):
                points = [(100 * i / steps, level + 0.5 * math.sin(6 * math.pi * i / steps)) for i in range(steps + 1)]
                yield from ((layer, *a, *b) for a, b in zip(points, points[1:]))
    body = "".join("0\nLINE\n8\nS{}\n10\n{}\n20\n{}\n11\n{}\n21\n{}\n".format(*line) for line in lines())
    path.write_text(f"0\nSECTION\n2\nENTITIES\n{body}0\nENDSEC\n0\nEOF\n")


def write_msh(path: Path, count: int) -> None:
    nodes, elements = grid(count)
    path.write_text(f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{len(nodes)}\n" + "".join("{} {} {} 0\n".format(*n) for n in nodes)
                    + f"$EndNodes\n$Elements\n{len(elements)}\n" + "".join("{} 3 2 1 1 {} {} {} {}\n".format(*e) for e in elements)
                    + "$EndElements\n")


def write_inp(path: Path, count: int) -> None:
    nodes, elements = grid(count)
    path.write_text("*Node\n" + "".join("{}, {}, {}\n".format(*n) for n in nodes)
                    + "*Element, type=CPE4, elset=soil\n" + "".join("{}, {}, {}, {}, {}\n".format(*e) for e in elements))


def write_csv(path: Path, count: int) -> None:
    path.write_text("node;x;y;u\n" + "".join(f"{n};{x},5;{y},5;0,{n}\n" for n, x, y in grid(count)[0]))


def write_xlsx(path: Path, count: int) -> None:
    head = "".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in ("node", "x", "y", "u"))
    rows = "".join("<row>" + "".join(f"<c><v>{value}</v></c>" for value in (*node, 1 / node[0])) + "</row>" for node in grid(count)[0])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/workbook.xml",
                      f'<workbook xmlns="{SHEET}" xmlns:r="{RELATIONS}"><sheets><sheet name="a" sheetId="1" r:id="a"/></sheets></workbook>')
        book.writestr("xl/_rels/workbook.xml.rels", '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
                      f'<Relationship Id="a" Type="{RELATIONS}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>')
        book.writestr("xl/worksheets/sheet1.xml", f'<worksheet xmlns="{SHEET}"><sheetData><row>{head}</row>{rows}</sheetData></worksheet>')


def write_dat(path: Path, count: int) -> None:
    rows = "".join(f" {n} 1.0E-03 2.0E-03 0.0\n" for n in range(1, count))
    path.write_text(f" displacements (vx,vy,vz) for set ALL and time  1.0\n\n{rows}")


def write_frd(path: Path, count: int) -> None:
    rows = "".join(f" -1{n:10}{x:12.5E}{y:12.5E}{0:12.5E}\n" for n, x, y in grid(count)[0])
    path.write_text(f"    1C\n    2C{count:30}{1:38}\n{rows} -3\n    1PSTEP{1:26}{1:12}{1:12}\n"
                    f"  100CL  101 1.000000000{count:12}{0:22}{1:5}{1:12}\n -4  DISP        4    1\n{rows} -3\n 9999\n")


def write_fil(path: Path, count: int) -> None:
    def record(*items: float) -> str:
        return "*" + "".join(f"I{len(str(v)):2}{v}" if isinstance(v, int) else f"D{v:22.15E}" for v in (len(items) + 1, *items))
    nodes = grid(count)[0]
    text = ("".join(record(1901, n, float(x), float(y)) for n, x, y in nodes) + record(2000, 1.0, 1.0, 0.0, 0.0, 1, 1, 1)
            + "".join(record(101, n, 0.1, 0.2) for n, _, _ in nodes) + record(2001))
    path.write_text("".join(text[i:i + 80] + "\n" for i in range(0, len(text), 80)))


def write_abaqus_dat(path: Path, count: int) -> None:
    rows = "".join(f" {n} 1.0000E-03 2.0000E-03\n" for n in range(1, count))
    path.write_text(" Abaqus 2022\n S T E P 1 S T A T I C\n INCREMENT 1 SUMMARY\n THE FOLLOWING TABLE IS PRINTED FOR ALL NODES\n"
                    f" NODE FOOT- U1 U2\n NOTE\n{rows} MAXIMUM 1 1\n")


def write_rpt(path: Path, count: int) -> None:
    rows = "".join(f" {n}  1.E-03  2.E-03\n" for n in range(1, count))
    path.write_text("Field Output Report, written today\nODB: job.odb\nStep: Reduce\n"
                    f"Field Output reported at nodes for part: SOIL-1\n Node Label  U.U1  U.U2\n{rows}")


def write_job(path: Path, count: int) -> None:
    """The .sta, .msg and .log of a job with that many increments."""
    path.write_text("".join(f" 1 {n} 1 0 2 2 {n}. {n}. 1.000\n" for n in range(1, count)) + " THE ANALYSIS HAS NOT BEEN COMPLETED\n")
    path.with_suffix(".msg").write_text("".join(f" INCREMENT {n} STARTS\n STEP TIME COMPLETED {n}.\n" for n in range(1, count))
                                        + " ***ERROR: TOO MANY ATTEMPTS MADE FOR THIS INCREMENT\n")
    path.with_suffix(".log").write_text("Total time in queue: 30 seconds.\n" * count)


def write_gsz(path: Path, count: int) -> None:
    """A solved project with a region and a material for each cell, as one with a field has, and five trial slips for each."""
    def listed(tag: str, items: list[str]) -> str:
        return f'<{tag} Len="{len(items)}">{"".join(items)}</{tag}>'
    nodes, cells = grid(count)
    model = ('<GSIData Version="11.01"><Analyses Len="1"><Analysis><ID>1</ID><Name>A</Name><Kind>SLOPE/W</Kind></Analysis></Analyses>'
             '<Contexts Len="1"><Context><AnalysisID>1</AnalysisID>'
             + listed("GeometryUsesMaterials", [f'<GeometryUsesMaterial ID="Regions-{c[0]}" Entry="{c[0]}"/>' for c in cells])
             + '</Context></Contexts><Coordinates><EngCoords UnitSystem="Metric"/></Coordinates><Geometries Len="1"><Geometry>'
             + listed("Points", ['<Point ID="{}" X="{}" Y="{}"/>'.format(*n) for n in nodes])
             + listed("Regions", ["<Region><ID>{}</ID><PointIDs>{},{},{},{}</PointIDs></Region>".format(*c) for c in cells])
             + "</Geometry></Geometries>"
             + listed("Materials", [f"<Material><ID>{c[0]}</ID><Name>M{c[0]}</Name></Material>" for c in cells]) + "</GSIData>")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as project:
        project.writestr("model.xml", model)
        project.writestr("A/model.xml", model)
        project.writestr("A/model.mrk", "")
        project.writestr("A/001/slip_surface.csv",
                         "SlipNum,SlipFOS,SlipVolume\n" + "".join(f"{n},{1 + 1 / n},9\n" for n in range(1, 5 * count)))


def write_toml(path: Path, count: int) -> None:
    """A study that lists a long survey of the ground, which `check` then meshes coarsely."""
    ground = "".join(f"  [{60 * i / count}, {min(20, max(10, 30 - 30 * i / count))}],\n" for i in range(count + 1))
    path.write_text(f"[section]\nbase = 0\nelement_size = 2\nsurface = [\n{ground}]\n"
                    "[soils.clay]\nunit_weight = 19\ncohesion = 20\nfriction = 20\n")


# For each kind of file: its writer, and the usual size.
WRITERS: dict[str, tuple[Writer, int]] = {
    "section.dxf": (write_dxf, 10_000), "mesh.msh": (write_msh, 50_000), "deck.inp": (write_inp, 50_000),
    "table.csv": (write_csv, 50_000), "table.xlsx": (write_xlsx, 50_000), "calculix.dat": (write_dat, 50_000),
    "results.frd": (write_frd, 50_000), "results.fil": (write_fil, 50_000), "abaqus.dat": (write_abaqus_dat, 50_000),
    "report.rpt": (write_rpt, 50_000), "job.sta": (write_job, 50_000),
    "project.gsz": (write_gsz, 3_000), "study.toml": (write_toml, 10_000),
}


def growth(folder: Path) -> bool:
    """Start-up is measured on a tiny file and taken off, since it would hide any growth."""
    # With its usual nursery of 100 MB or more, the collector would never run on the smaller file.
    os.environ["DOTNET_GCgen0size"] = hex(4 << 20)
    met = True
    for name, (write, usual) in WRITERS.items():
        costs = []
        for count in (200, usual, 10 * usual):
            path = folder / f"{count}-{name}"
            # A child's peak memory starts from its parent's, so the files are written in another process.
            with ProcessPoolExecutor(1) as pool:
                pool.submit(write, path, count).result()
            command = ("check", path, "--out", folder / "checked") if path.suffix == ".toml" else ("inspect", path)
            runs = [feplugin(*command) for _ in range(2)]
            costs.append((min(run.cpu for run in runs), min(run.megabytes for run in runs)))
        # Differences below a twentieth of a second, or 10 MB, are noise.
        time, memory = ((large - idle) / max(small - idle, floor) for idle, small, large, floor in zip(*costs, (0.05, 10)))
        met &= report(f"Growth of {name} at ten times the size", max(time, memory), 15,
                      f"time x {time:.1f}, to {costs[2][0]:.1f} s of CPU; memory x {memory:.1f}, to {costs[2][1]:.0f} MB", at_most=True)
    del os.environ["DOTNET_GCgen0size"]
    return met
