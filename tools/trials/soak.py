"""Long runs, after which memory and descriptors must be where they were."""

import os
import random
import subprocess
from pathlib import Path
from typing import Callable, Iterable, Iterator

WORDS = "list string socket thread lambda unicode".split()
KEYS = "up down left right pageup pagedown home end space enter tab backspace start folder search plus minus".split()


def random_commands(count: int, seed: int) -> Iterator[str]:
    chance = random.Random(seed)

    def place() -> str:
        return f"{chance.randrange(800)} {chance.randrange(480)}"

    kinds: dict[Callable[[], str], int] = {
        lambda: f"scroll {chance.randrange(-60, 90)}": 300,
        lambda: f"wait {chance.randrange(500)}": 250,
        lambda: f"move {place()}": 200,
        lambda: f"press {place()}": 40,
        lambda: f"release {place()}": 60,
        lambda: f"tap {place()}": 30,
        lambda: f"drag {place()} {place()} {chance.randrange(300)}": 10,
        lambda: f"key {chance.choice(KEYS)}": 30,
        lambda: chance.choice(["back", "forward", "home", "reload"]): 6,
        lambda: f"pinch {place()} 100 {chance.randrange(70, 140)}": 1,
        lambda: f"search {chance.choice(WORDS)}": 1,
        lambda: f"type {chance.choice(WORDS)[0]}": 2,
    }
    return (kind() for kind in chance.choices(list(kinds), list(kinds.values()), k=count))


def read_through(folder: Path) -> Iterator[str]:
    """Draws each page, so that every font the set needs is open: a CJK one takes 2.5 MB at its first glyph."""
    for page in sorted(folder.rglob("*.html")):
        yield f'open "{page}"'
        yield from ["key pagedown"] * (page.stat().st_size // 500)


def usage_of(process: int) -> tuple[float, int]:
    """Megabytes of private memory, and open descriptors."""
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.split("RssAnon:")[1].split()[0]) / 1024, len(os.listdir(f"/proc/{process}/fd"))


def usage_after_each(command: list[str | Path], stretches: Iterable[Iterable[str]]) -> list[tuple[float, int]]:
    """The usage at the home page after each stretch of commands."""
    figures = []
    with subprocess.Popen(
        [*command, "--script", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as placard:
        assert placard.stdin and placard.stdout
        for commands in stretches:
            placard.stdin.writelines(f"{line}\n" for line in (*commands, "release 0 0", "home", "stats"))
            placard.stdin.flush()
            if not placard.stdout.readline():
                raise RuntimeError(f"Placard ended with status {placard.wait()}")
            figures.append(usage_of(placard.pid))
    return figures


def is_flat(figures: list[tuple[float, int]]) -> bool:
    """Caches may fill during the first stretch."""
    megabytes, descriptors = figures[0]
    return all(later <= megabytes + 1 and count <= descriptors for later, count in figures)
