"""Draws a manifest's patterns the way that people do without fringehop, and prints the seconds.

Usage: baseline.py opencv|pillow|batch MANIFEST

Start-up, imports and the choice of the sequence are not timed. The pixels are checked against
fringehop's own file afterwards.
"""

import io
import json
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypedDict

import cv2
import numpy as np
import numpy.typing as npt
from PIL import Image

ROUNDS = 21


class Frame(TypedDict):
    file: str
    height: int
    palette: list[str]
    codes: list[int]
    starts: list[int]
    ends: list[int]


def draw(frame: Frame, bgr: bool) -> npt.NDArray[np.uint8]:
    colors = [list(bytes.fromhex(color[1:])) for color in frame["palette"]]
    palette = np.array(colors, dtype=np.uint8)[:, :: -1 if bgr else 1]
    widths = np.subtract(frame["ends"], frame["starts"])
    row = np.repeat(palette[frame["codes"]], widths, axis=0)
    return np.tile(row, (frame["height"], 1, 1))


def with_opencv(frame: Frame) -> None:
    cv2.imencode(".png", draw(frame, bgr=True))


def with_pillow(frame: Frame) -> None:
    Image.fromarray(draw(frame, bgr=False)).save(io.BytesIO(), "PNG")


def write_all(frames: list[Frame], folder: Path) -> None:
    folder.mkdir()
    for frame in frames:
        if not cv2.imwrite(str(folder / frame["file"]), draw(frame, bgr=True)):
            sys.exit(f"cannot write {frame['file']}")
    (folder / "manifest.json").write_text(json.dumps(frames))


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> None:
    mode, manifest = sys.argv[1], Path(sys.argv[2])
    frames: list[Frame] = json.loads(manifest.read_text())["frames"]
    if mode == "batch":
        print(seconds(lambda: write_all(frames, Path("opencv"))))
    else:
        encode = {"opencv": with_opencv, "pillow": with_pillow}[mode]
        print(statistics.median(seconds(lambda: encode(frames[0])) for _ in range(ROUNDS)))
    reference = np.asarray(Image.open(manifest.parent / frames[-1]["file"]))
    if not np.array_equal(draw(frames[-1], bgr=False), reference):
        sys.exit("the baseline draws other pixels than fringehop")


if __name__ == "__main__":
    main()
