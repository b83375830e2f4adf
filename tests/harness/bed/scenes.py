# SPDX-License-Identifier: GPL-2.0-or-later
"""The demo's shaded pictures, as rows of sRGB from 0 to 1."""
import math

Triple = tuple[float, float, float]
Rows = list[list[Triple]]

LAMP = (-0.48, -0.6, 0.64)
# Halfway between the lamp and the eye, where the highlight is.
GLINT = (-0.265, -0.331, 0.906)
# Centre and radius in heights of the picture, and colour in linear light; the nearest first.
BALLS = [(0.89, 0.58, 0.33, (0.95, 0.75, 0.08)), (0.36, 0.48, 0.27, (0.95, 0.10, 0.08)),
         (1.42, 0.48, 0.27, (0.10, 0.50, 1.00))]
HORIZON = 0.55


def dot(a: Triple, b: Triple) -> float:
    return max(a[0] * b[0] + a[1] * b[1] + a[2] * b[2], 0)


def light(x: float, y: float) -> list[float]:
    shadow = 1.0
    for centre_x, centre_y, radius, colour in BALLS:
        u, v = (x - centre_x) / radius, (y - centre_y) / radius
        if u * u + v * v < 1:
            normal = (u, v, math.sqrt(1 - u * u - v * v))
            return [part * (0.04 + dot(normal, LAMP)) + 0.8 * dot(normal, GLINT) ** 50
                    for part in colour]
        shadow *= 1 - 0.9 * math.exp(-((u - 0.3) ** 2 + (4 * (v - 0.95)) ** 2) ** 2)
    if y < HORIZON:
        return [part * (0.08 + 0.9 * y / HORIZON) for part in (0.7, 0.85, 1.0)]
    return [part * shadow * (y - 0.25) for part in (0.6, 1.0, 0.6)]


def encode(linear: list[float]) -> Triple:
    red, green, blue = (math.pow(min(part, 1), 1 / 2.2) for part in linear)
    return red, green, blue


def spheres(width: int, height: int) -> Rows:
    return [[encode(light(x / height, y / height)) for x in range(width)] for y in range(height)]


def ramps(width: int, height: int, colour: bool) -> Rows:
    """From black to white, and in colour also to red, green and blue."""
    ends = [(1, 1, 1), (1, 0, 0), (0, 1, 0), (0, 0, 1)][:4 if colour else 1]
    shares = [x / (width - 1) for x in range(width)]
    return [[(red * share, green * share, blue * share) for share in shares]
            for red, green, blue in ends for _ in range(height // len(ends))]


def xrgb8888(rows: Rows) -> bytes:
    return bytes(round(255 * part) for row in rows for pixel in row for part in (*pixel[::-1], 0))
