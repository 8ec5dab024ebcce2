"""What the benchmarks share."""

import json
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BASHREF = Path("/usr/share/doc/bash/bashref.html")
PYTHON_DOCS = Path("/usr/share/doc/python3-doc/html").resolve()
STDTYPES = PYTHON_DOCS / "library/stdtypes.html"
ROUNDS = 7


def verdict(claim: str, holds: bool) -> bool:
    print(f"  {'met   ' if holds else 'MISSED'} {claim}", flush=True)
    return holds


def measure(command: list[str | Path], environment: dict[str, str] | None = None) -> dict[str, float]:
    figures: dict[str, float] = json.loads(subprocess.check_output(command, env=environment))
    return figures
