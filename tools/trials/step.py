"""Four real screens in step, started apart, and read from their pixels. They share this machine's one clock."""

import random
import signal
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from tools.bench.measure import verdict
from tools.bench.race import display
from tools.bench.video import RATE, STRIP_INPUT, Framebuffer, numbered_strip

WIDTH, HEIGHT, FRAMES = 360, 200, 37 * RATE
SECONDS, KILLS = 600, 5


def spread(screens: list[Framebuffer]) -> int:
    """In frames, which go round. A screen that shows none is as far off as can be."""
    numbers = [screen.number() for screen in screens]
    offsets = [(number - (numbers[0] or 0) + FRAMES // 2) % FRAMES for number in numbers if number is not None]
    return max(offsets) - min(offsets) if len(offsets) == len(screens) else FRAMES


def seconds_to_rejoin(screens: list[Framebuffer], started: float) -> float:
    """Until the last moment at which it was apart, in five seconds."""
    apart_at = started
    while (now := time.monotonic()) < started + 5:
        if spread(screens) > 1 and spread(screens) > 1:
            apart_at = now
        time.sleep(0.005)
    return apart_at - started


def make_film(work: Path) -> Path:
    """Returns its folder."""
    folder = work / "step"
    folder.mkdir(exist_ok=True)
    output = f"-vf scale={WIDTH}:{HEIGHT}:flags=neighbor -t {FRAMES / RATE} -c:v libx264 -pix_fmt yuv420p {folder}/film.mp4"
    subprocess.run(
        f"ffmpeg -v error -y {STRIP_INPUT} -f lavfi -i sine=r=48000 {output}".split(), input=numbered_strip(FRAMES), check=True
    )
    return folder


def step(placard: Path, work: Path) -> bool:
    folder = make_film(work)
    chance = random.Random(37)
    with ExitStack() as stack:
        environments = [stack.enter_context(display(work, f"{WIDTH}x{HEIGHT}")) for _ in range(4)]
        screens = [Framebuffer(environment["FRAMEBUFFER"], WIDTH, HEIGHT) for environment in environments]

        def start(index: int) -> "subprocess.Popen[bytes]":
            command = [str(placard), "--in-step", "--sign", "on", "--socket", str(work / f"step{index}.socket"), str(folder)]
            process = subprocess.Popen(command, env={**environments[index], "SDL_AUDIODRIVER": "dummy"})
            stack.callback(process.wait)
            stack.callback(process.terminate)
            return process

        processes = []
        for index in range(4):
            processes.append(start(index))
            time.sleep(chance.uniform(2, 5))
        spreads, seen, end = [], set(), time.monotonic() + SECONDS
        while time.monotonic() < end:
            spreads.append(spread(screens))
            seen.add(screens[0].number())
            time.sleep(chance.uniform(0.005, 0.02))
        delays = []
        for kill in range(KILLS):
            processes[kill % 4].kill()
            time.sleep(chance.uniform(1, 3))
            started = time.monotonic()
            processes[kill % 4] = start(kill % 4)
            delays.append(seconds_to_rejoin(screens, started))
    share = sum(frames <= 1 for frames in spreads) / len(spreads)
    together = (
        f"in step: within a frame in {share:.2%} of {len(spreads):,} looks over {SECONDS} s, at {len(seen)} different frames"
    )
    is_together = verdict(together, share >= 0.99 and len(seen) > FRAMES / 2)
    return (
        verdict(f"back in step after {min(delays):.2f} to {max(delays):.2f} s, in {KILLS} kills", max(delays) <= 2)
        and is_together
    )


def correction(placard: Path, work: Path) -> bool:
    """The clock moves on by 45 frames. A click would be a step in the wave that its tone of 440 Hz never takes."""
    heard, folder = work / "corrected.raw", make_film(work)
    sound = {"SDL_AUDIODRIVER": "disk", "SDL_DISKAUDIOFILE": str(heard), "LD_PRELOAD": str(placard.with_name("set-clock.so"))}
    with display(work, f"{WIDTH}x{HEIGHT}") as environment:
        screen = Framebuffer(environment["FRAMEBUFFER"], WIDTH, HEIGHT)
        with subprocess.Popen([placard, "--in-step", "--sign", "on", folder], env=environment | sound) as process:
            time.sleep(4)
            process.send_signal(signal.SIGUSR2)
            started, first_sample, numbers = time.monotonic(), heard.stat().st_size // 4, []
            while (seconds := time.monotonic() - started) < 36:
                numbers += [number] if (number := screen.number()) is not None else []
                time.sleep(0.003)
            process.terminate()
    steps = np.diff(numbers) % FRAMES
    gained = steps.sum() - seconds * RATE
    wave = np.fromfile(heard, np.int16)[2 * first_sample :: 2].astype(int)
    roughness = np.abs(np.diff(wave)).max() / (np.abs(wave).max() * 2 * np.pi * 440 / 48000)
    figures = (
        f"a corrected clock: {gained:.0f} frames gained, at most {steps.max()} at a time; the wave's steps reach"
        f" {roughness:.1f} times its own"
    )
    return verdict(figures, abs(gained - 45) <= 2 and steps.max() <= 3 and roughness < 3)
