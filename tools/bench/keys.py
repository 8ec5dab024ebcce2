"""What a key costs, from the touch to the painted screen, at the top of a long page."""

import os
import subprocess
from pathlib import Path
from statistics import median

from tools.bench.measure import BASHREF, ROUNDS, verdict

KEYS = 2000
Q, ERASE = "tap 40 280\n", "tap 750 395\n"


def cpu_time(build: Path, page: Path, script: Path) -> float:
    command = [str(build / "placard"), "--size", "800x480", "--script", str(script), str(page)]
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    assert status == 0
    return float(usage.ru_utime + usage.ru_stime) * 1000


def keys(build: Path, work: Path) -> bool:
    print("\nA key on the screen, in a field at the top of the Bash manual")
    page, scripts = work / "typing.html", [work / "no-keys.txt", work / "keys.txt"]
    page.write_text(BASHREF.read_text().replace("</h1>", "</h1><label>Your name <input></label>", 1))
    for script, count in zip(scripts, (0, KEYS)):
        script.write_text("tap-link Your name\n" + (Q * 20 + ERASE * 20) * (count // 40))
    idle, busy = (median(cpu_time(build, page, script) for _ in range(ROUNDS)) for script in scripts)
    return verdict(f"{(busy - idle) / KEYS:.2f} ms of CPU a key", (busy - idle) / KEYS < 2)
