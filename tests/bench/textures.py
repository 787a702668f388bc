"""Draws a two-dimensional frame at 1080p as people do without fringehop, and prints the seconds.

Usage: textures.py NAME

It leaves the file as theirs.png. Start-up and imports are not timed.
"""

import io
import statistics
import sys
from pathlib import Path

import cv2
import numpy as np
import numpy.typing as npt
from baseline import ROUNDS, seconds
from PIL import Image

WIDTH, HEIGHT, PITCH = 1920, 1080, 120
XS, YS = range(480, 1441, PITCH), range(240, 841, PITCH)


def grid(shape: str) -> npt.NDArray[np.uint8]:
    image = np.full((HEIGHT, WIDTH), 255, np.uint8)
    if shape == "chessboard":
        squares = (np.indices((7, 10)).sum(axis=0) % 2 * 255).astype(np.uint8)
        image[120:960, 360:1560] = squares.repeat(PITCH, axis=1).repeat(PITCH, axis=0)
        return image
    for x in XS:
        for y in YS:
            if shape == "dots":
                cv2.circle(image, (x, y), 30, 0, -1)
            else:
                image[y - 3 : y + 3, x - 60 : x + 60] = 0
                image[y - 60 : y + 60, x - 3 : x + 3] = 0
    return image


def speckle(grain: int) -> npt.NDArray[np.uint8]:
    grains = np.random.default_rng(0).random((HEIGHT // grain, WIDTH // grain), np.float32) < 0.5
    image = grains.view(np.uint8) * np.uint8(255)
    return image if grain == 1 else image.repeat(grain, axis=1).repeat(grain, axis=0)


def dither(period: float) -> bytes:
    row = np.round(127.5 + 127.5 * np.cos(2 * np.pi * np.arange(WIDTH) / period)).astype(np.uint8)
    file = io.BytesIO()
    Image.fromarray(np.tile(row, (HEIGHT, 1))).convert("1").save(file, "PNG")
    return file.getvalue()


def encode(name: str) -> bytes:
    if "dither" in name:
        return dither(32 if name == "dither" else 120.5)
    image = speckle(2 if name == "speckle" else 1) if "speckle" in name else grid(name)
    return cv2.imencode(".png", image)[1].tobytes()


if __name__ == "__main__":
    Path("theirs.png").write_bytes(encode(sys.argv[1]))
    print(statistics.median(seconds(lambda: encode(sys.argv[1])) for _ in range(ROUNDS)))
