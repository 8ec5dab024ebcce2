"""`make mutants`: plants each bug of bugs.txt in a copy of the tree, and expects a test to fail.

Usage: python3 -m tools.mutants.run BUILD [WORD...]

With words, only the bugs whose name or file has one of them are planted.
"""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Bug:
    name: str
    file: str
    right: str
    wrong: str

    def planted_in(self, source: str) -> str:
        """White space may differ, so that formatting a file does not lose its bugs."""
        pattern = r"\s+".join(map(re.escape, self.right.split()))
        planted, count = re.subn(pattern, lambda _: self.wrong, source)
        if count != 1:
            raise ValueError(f"{self.file} has the code of '{self.name}' {count} times")
        return planted


def read_bugs() -> list[Bug]:
    text = Path(__file__).with_name("bugs.txt").read_text()
    return [Bug(name, *rest) for name, *rest in re.findall(r"^(\w.*)\n  in (.*)\n  - (.*)\n  \+ (.*)$", text, re.M)]


def copy_tree(work: Path) -> Path:
    """Beside a link to the public test files, as the checkout is."""
    tree = work / "tree"
    shutil.rmtree(tree, ignore_errors=True)
    shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns("build", ".git"))
    if not (work / "shared").is_symlink():
        (work / "shared").symlink_to(ROOT.parent / "shared")
    return tree


def first_failure(tree: Path, likely: str) -> str | None:
    """The tests of the bug's own folder run first, since they are the likeliest to find it."""
    environment = {**os.environ, "MAKEFLAGS": "", "MAKELEVEL": "0", "PLACARD_BUILD": "build"}
    targets = ["test-programs", "build/count-allocations.so", "build/meddle.so"]
    subprocess.run(["make", "-s", *targets], cwd=tree, env=environment, check=True)
    own = [f"tests/{likely}"] * (tree / "tests" / likely).exists()
    for places in filter(None, [own, ["tests", "--ignore=tests/lint", *(f"--ignore={place}" for place in own)]]):
        command = [sys.executable, "-m", "pytest", "-x", "-rfE", "-n", "auto", "-k", "not sanitized", *places]
        result = subprocess.run(command, cwd=tree, env=environment, capture_output=True, text=True)
        if result.returncode:
            return str(re.findall(r"^(?:FAILED|ERROR) (\S+)", result.stdout, re.M)[0])
    return None


def is_found(bug: Bug, tree: Path) -> bool:
    file = tree / "src" / bug.file
    source = file.read_text()
    try:
        file.write_text(bug.planted_in(source))
        failure = first_failure(tree, str(Path(bug.file).parent))
    finally:
        file.write_text(source)
    print(f"found    {bug.name}, by {failure}" if failure else f"SURVIVED {bug.name}", flush=True)
    return bool(failure)


def main() -> None:
    words = sys.argv[2:] or [""]
    bugs = [bug for bug in read_bugs() if any(word in bug.name or word in bug.file for word in words)]
    tree = copy_tree(Path(sys.argv[1]).resolve() / "mutants")
    if failure := first_failure(tree, "unit"):
        sys.exit(f"{failure} fails without any planted bug")
    found = sum(is_found(bug, tree) for bug in bugs)
    print(f"{found} of {len(bugs)} planted bugs were found")
    sys.exit(found < len(bugs))


if __name__ == "__main__":
    main()
