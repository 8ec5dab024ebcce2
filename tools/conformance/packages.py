"""The files of Debian's documentation packages, in any release."""

import re
import subprocess
from pathlib import Path


def package_files(package: str) -> list[Path]:
    """With those of the package that holds the current version, as python3.11-doc does for python3-doc."""
    depends = subprocess.check_output(["dpkg-query", "-W", "-f=${Depends}", package], text=True)
    stem = re.escape(package.removesuffix("-doc"))
    versioned = re.findall(rf"\b{stem}(?:\.\d+-doc|-doc-\d+)\b", depends)
    listing = subprocess.check_output(["dpkg", "-L", *(versioned or [package])], text=True)
    return [Path(line) for line in sorted(listing.splitlines())]
