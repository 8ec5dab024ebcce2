"""Whether picture and sound keep together. SDL's disk driver stands for a device, and one whose clock is off."""

import os
import subprocess
import time
from pathlib import Path

import numpy as np

from tools.bench.measure import verdict
from tools.bench.race import display
from tools.bench.video import RATE, STRIP_INPUT, Framebuffer, numbered_strip

SECONDS, SAMPLE_RATE, WIDTH, HEIGHT = 600, 48000, 360, 180


def counting_film(work: Path) -> Path:
    """Its frames carry their numbers, and so do its samples: the left channel the high bits."""
    numbers = np.arange((SECONDS + 5) * SAMPLE_RATE)
    np.stack([numbers >> 15, numbers & 0x7FFF], axis=1).astype("<i2").tofile(work / "count.raw")
    sound = f"-f s16le -ar {SAMPLE_RATE} -ac 2 -i count.raw -c:a flac"
    picture = f"-vf scale={WIDTH}:{HEIGHT}:flags=neighbor -c:v libx264 -preset veryfast -pix_fmt yuv420p"
    command = f"ffmpeg -v error {STRIP_INPUT} {sound} {picture} count.mkv"
    subprocess.run(command.split(), input=numbered_strip((SECONDS + 5) * RATE), cwd=work, check=True)
    return work / "count.mkv"


def last_heard(path: Path) -> float:
    """The time in the clip of the last sample that the device has been given."""
    with path.open("rb") as file:
        file.seek(os.path.getsize(path) // 4 * 4 - 4)
        high, low = np.frombuffer(file.read(4), "<i2").tolist()
    return int(high << 15 | low) / SAMPLE_RATE


def sync(placard: Path, work: Path) -> bool:
    heard, path, leads = work / "heard.raw", counting_film(work), {}
    with display(work, f"{WIDTH}x{HEIGHT}") as environment:
        screen = Framebuffer(environment["FRAMEBUFFER"], WIDTH, HEIGHT)
        environment |= {"SDL_AUDIODRIVER": "disk", "SDL_DISKAUDIOFILE": str(heard)}
        with subprocess.Popen([placard, "--toolbar", "off", path], env=environment) as player:
            start, number = time.monotonic(), 0
            while number < SECONDS * RATE and time.monotonic() < start + 1.2 * SECONDS:
                number = screen.number() or 0
                if number > 3 and number not in leads:
                    leads[number] = 1000 * (last_heard(heard) - number / RATE)
                time.sleep(0.001)
            drift = SECONDS - (time.monotonic() - start)
            player.terminate()
    low, middle, high = np.percentile(list(leads.values()), [0, 50, 100])
    print(f"\nThe device ran {drift:.1f} s ahead of the clock in {SECONDS} s; {len(leads)} frames were seen")
    figures = f"from {low:.0f} to {high:.0f} ms ahead of a frame as it comes, median {middle:.0f}"
    return verdict(f"the last sample written is {figures}", number >= SECONDS * RATE and -40 <= low and high <= 40)
