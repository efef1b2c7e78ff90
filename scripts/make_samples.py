"""Makes the planet, the chime and the log of packets in configs/samples/, or in the folder that is named."""
from __future__ import annotations

import math
import random
import struct
import sys
import wave
from pathlib import Path

SIZE = 256
RADIUS = 116
SUN = (-0.62, -0.42, 0.66)
RATE = 22050

Point = tuple[float, ...]
Crater = tuple[Point, float]


def dot(a: Point, b: Point) -> float:
    return sum(x * y for x, y in zip(a, b))


def unit(point: Point) -> Point:
    return tuple(x / math.hypot(*point) for x in point)


def height(point: Point, craters: list[Crater]) -> float:
    """Each crater is a bowl with a raised rim."""
    total = 0.0
    for centre, size in craters:
        reach = math.dist(point, centre) / size
        total += size * (0.2 * min(reach * reach - 1, 0) + 0.06 * math.exp(-((reach - 1) / 0.2) ** 2))
    return total


def brightness(x: float, y: float, craters: list[Crater]) -> float:
    if x * x + y * y >= 1:
        return 0
    point = (x, y, math.sqrt(1 - x * x - y * y))
    near = [(centre, size) for centre, size in craters if math.dist(point, centre) < 1.7 * size]
    step = 0.004
    sunward = unit(tuple(p + step * s for p, s in zip(point, SUN)))
    slope = (height(sunward, near) - height(point, near)) / step
    plains = 0.8 + 0.1 * math.sin(5 * x + 2 * math.sin(4 * y)) * math.cos(3 * y + 1)
    return min(0.1 + 0.9 * plains * max(dot(point, SUN) - slope, 0), 1)


def write_planet(path: Path) -> None:
    chance = random.Random(1969).random
    craters = [(unit((2 * chance() - 1, 2 * chance() - 1, chance())), 0.03 + 0.2 * chance() ** 4) for _ in range(90)]
    places = [(i + 0.5 - SIZE / 2) / RADIUS for i in range(SIZE)]
    pixels = bytes(round(255 * brightness(x, y, craters)) for y in places for x in places)
    path.write_bytes(f"P5\n{SIZE} {SIZE}\n255\n".encode() + pixels)


def chime(seconds: float) -> float:
    """Four notes of a major chord, struck a quarter of a second apart."""
    total = 0.0
    for i, pitch in enumerate((440, 554.37, 659.26, 880)):
        age = max(seconds - i / 4, 0)
        total += 0.35 * math.exp(-4 * age) * math.sin(2 * math.pi * pitch * age)
    return total


def write_chime(path: Path) -> None:
    with wave.open(str(path), "wb") as sound:
        sound.setparams((1, 2, RATE, 0, "NONE", ""))
        sound.writeframes(b"".join(struct.pack("=h", round(32767 * chime(i / RATE))) for i in range(2 * RATE)))


def write_arrivals(path: Path) -> None:
    """A link that is clear, congested or down, with RTP's numbers of 16 bits. A few packets come late, or twice."""
    moves = ((0.99, 0.01, 0), (0.03, 0.93, 0.04), (0, 0.25, 0.75))
    losses = (0.005, 0.15, 1)
    chance = random.Random(3550)
    state = 0
    arrivals = []
    for sent in range(24000):
        copies = 0 if chance.random() < losses[state] else 2 if chance.random() < 0.001 else 1
        arrivals += [(sent + (2.5 if chance.random() < 0.01 else 0), (55000 + sent) % 2**16)] * copies
        state, = chance.choices(range(3), moves[state])
    lines = ["# Synthetic: made by scripts/make_samples.py", "seq", *(str(number) for _, number in sorted(arrivals))]
    path.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1] / "configs" / "samples"
    write_planet(folder / "planet.pgm")
    write_chime(folder / "chime.wav")
    write_arrivals(folder / "arrivals.csv")
