"""Run the benchmarks: `python -m benchmarks [name ...]`."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
TIMEOUT_S = 1800


def benchmark_names() -> list[str]:
    """The modules here that run as scripts; the others are their shared helpers."""
    modules = sorted(FOLDER.glob("[!_]*.py"))
    return [path.stem for path in modules if '__name__ == "__main__"' in path.read_text(encoding="utf-8")]


def run(name: str) -> bool:
    # A process each, so that none inherits another's warm caches or memory.
    command = [sys.executable, "-m", f"benchmarks.{name}"]
    # Idle BLAS threads spin, and would count as CPU time.
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    try:
        return subprocess.run(command, cwd=FOLDER.parent, env=environment, timeout=TIMEOUT_S).returncode == 0
    except subprocess.TimeoutExpired:
        print(f"{name} did not finish within {TIMEOUT_S} s", file=sys.stderr)
        return False


def main() -> int:
    known = benchmark_names()
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Run the benchmarks.")
    parser.add_argument("names", nargs="*", metavar="name", help=f"{', '.join(known)} (default: all)")
    names = parser.parse_args().names or known
    if unknown := [name for name in names if name not in known]:
        parser.error(f"no benchmark named {', '.join(unknown)}; choose from {', '.join(known)}")

    failed = []
    for name in names:
        print(f"\n== {name} ==", flush=True)
        if not run(name):
            failed.append(name)
    if failed:
        print(f"\nFailed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    raise SystemExit(main())
