#!/usr/bin/python3
"""Runs the fuzzing tests for longer than `dotnet test` does, with the heap capped at 1 GiB.

Usage: fuzz.py [ROUNDS [FIRST_SEED]]. A failure names its file and seed; `fuzz.py 2 SEED` repeats it for a small file.
"""
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILT = ROOT / "artifacts" / "fuzz"


def main(rounds: str = "5000", first_seed: str = "0") -> int:
    subprocess.run(["dotnet", "build", ROOT / "tests" / "FePlugin.Cli.Tests", "-o", BUILT, "-v", "quiet"], check=True)
    settings = {"FEPLUGIN_FUZZ_ROUNDS": rounds, "FEPLUGIN_FUZZ_SEED": first_seed, "DOTNET_GCHeapHardLimit": hex(1 << 30)}
    return subprocess.run(["dotnet", BUILT / "FePlugin.Cli.Tests.dll", "-class", "*FuzzTests"], env={**os.environ, **settings}).returncode


if __name__ == "__main__":
    if len(sys.argv) > 3 or not all(word.isdigit() for word in sys.argv[1:]):
        sys.exit(__doc__)
    sys.exit(main(*sys.argv[1:]))
