"""Builds the tool, and runs programs while counting what they use."""
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILT = ROOT / "artifacts" / "benchmark"
YARDSTICK = ROOT.parent / "shared" / "benchmarks" / "yardstick.py"


@dataclass
class Cost:
    cpu: float
    wall: float
    megabytes: float
    output: str


def build() -> None:
    """The tool is compiled ahead, as the packed one is."""
    ahead = ["--use-current-runtime", "--no-self-contained", "-p:PublishReadyToRun=true"]
    for verb, project, flags in (("publish", "src/FePlugin.Cli", ahead), ("build", "tests/FePlugin.Benchmarks", ["--nologo"])):
        subprocess.run(["dotnet", verb, ROOT / project, "-c", "Release", "-o", BUILT / Path(project).name, "-v", "quiet", *flags],
                       check=True, stdout=subprocess.DEVNULL)


def measure(*command: object) -> Cost:
    start = time.perf_counter()
    with subprocess.Popen([str(part) for part in command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{output}")
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss / 1024, output)


def feplugin(*arguments: object) -> Cost:
    return measure("dotnet", BUILT / "FePlugin.Cli" / "FePlugin.Cli.dll", *arguments)


def in_process(*arguments: object) -> str:
    return measure("dotnet", BUILT / "FePlugin.Benchmarks" / "FePlugin.Benchmarks.dll", *arguments).output


def yardstick(folder: Path, *size: int) -> float:
    """CalculiX's CPU seconds for one factor of safety."""
    return float(measure(sys.executable, YARDSTICK, folder, *size).output.split()[0])


def report(name: str, figure: float, target: float, detail: str, at_most: bool = False) -> bool:
    met = figure <= target if at_most else figure >= target
    print(f"{name}: {figure:.3g} ({'at most' if at_most else 'at least'} {target:g}: {'met' if met else 'MISSED'}); {detail}", flush=True)
    return met
