"""The cases of each public suite that are known to fail, by name, in known/SUITE.txt."""

from pathlib import Path
from typing import Iterable

FOLDER = Path(__file__).with_name("known")


def known_failures(suite: str) -> set[str]:
    lines = (FOLDER / f"{suite}.txt").read_text().splitlines()
    return {line for line in lines if line and not line.startswith("#")}


def as_known(suite: str, failing: Iterable[str]) -> bool:
    """Whether exactly the listed cases fail. Says which do not."""
    known, failed = known_failures(suite), set(failing)
    for name in sorted(failed - known):
        print(f"  NEW FAILURE in {suite}: {name}")
    for name in sorted(known - failed):
        print(f"  passes now, so take it out of known/{suite}.txt: {name}")
    return known == failed
