"""Runs Placard under the limits of a small board, as `ulimit -v 700000 -s 2048 -n 64 -t 60` sets them."""

import os
import resource
import subprocess
from pathlib import Path

LIMITS = {
    resource.RLIMIT_AS: 700_000 << 10,
    resource.RLIMIT_STACK: 2048 << 10,
    resource.RLIMIT_NOFILE: 64,
    resource.RLIMIT_CPU: 60,
}


if "PLACARD_EMULATED" in os.environ:  # qemu-user reserves the whole of the guest's address space.
    del LIMITS[resource.RLIMIT_AS]


def set_limits() -> None:
    for kind, value in LIMITS.items():
        resource.setrlimit(kind, (value, value))


def run_confined(
    placard: Path, *arguments: str | Path, script: str = "", patience: int = 120
) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [placard, *arguments],
        input=script,
        capture_output=True,
        text=True,
        errors="replace",
        preexec_fn=set_limits,
        timeout=patience,
    )
