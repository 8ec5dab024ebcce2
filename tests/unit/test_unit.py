"""Runs each cmocka test as a test of its own."""

import re
import subprocess
from pathlib import Path

import pytest

from support.harness import ENVIRONMENT, ROOT

NAMES = sorted(
    name
    for path in Path(__file__).parent.rglob("*.c")
    for name in re.findall(r"^TEST\((\w+)\)", path.read_text(), re.M)
)


@pytest.mark.parametrize("name", NAMES)
def test_unit(build, name):
    result = subprocess.run(
        [build / "unit-tests", name], capture_output=True, text=True, env=ENVIRONMENT, cwd=ROOT, timeout=300
    )
    assert result.returncode == 0 and f"[       OK ] {name}" in result.stdout, result.stdout + result.stderr
