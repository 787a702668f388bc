"""Triangulates a map of columns with tuned numpy, and prints the seconds.

Usage: points.py MAP CALIBRATION POINTS

As on a known rig, all that depends only on the calibration is prepared beforehand, and everything
is float32. POINTS is our result, which must agree with this one and with OpenCV's.
"""

import sys

import cv2
import numpy as np
import numpy.typing as npt
from decoders import median_seconds

NEWTON_STEPS = 2


def main() -> None:
    columns, ours = np.load(sys.argv[1]), np.load(sys.argv[3])
    storage = cv2.FileStorage(sys.argv[2], cv2.FILE_STORAGE_READ)
    keys = [
        f"{lens}_{part}" for lens in ("camera", "projector") for part in ("matrix", "distortion")
    ]
    camera, camera_bend, projector, bend, rotation, shift = (
        np.asarray(storage.getNode(key).mat(), np.float64)
        for key in [*keys, "rotation", "translation"]
    )
    pixels = np.indices(columns.shape, np.float64)[::-1].transpose(1, 2, 0).reshape(-1, 1, 2)
    flat = cv2.undistortPoints(pixels, camera, camera_bend).reshape(*columns.shape, 2)
    rays = np.dstack([flat, np.ones(columns.shape)]).astype(np.float32)
    ax, ay, az = (np.asarray(rays @ row, np.float32) for row in rotation)
    (tx, ty, tz), (k1, k2) = shift.ravel().tolist(), bend.ravel()[:2].tolist()
    fx, _, cx = projector[0].tolist()

    def triangulate() -> npt.NDArray[np.float32]:
        goal = (columns - cx) / fx
        inverse = (goal * az - ax) / (tx - goal * tz)
        for _ in range(NEWTON_STEPS if k1 or k2 else 0):
            ahead = 1 / (az + inverse * tz)
            u, v = (ax + inverse * tx) * ahead, (ay + inverse * ty) * ahead
            du, dv, square = (tx - u * tz) * ahead, (ty - v * tz) * ahead, u * u + v * v
            radial = 1 + square * (k1 + square * k2)
            slope = radial * du + u * (2 * k1 + 4 * k2 * square) * (u * du + v * dv)
            inverse -= (u * radial - goal) / slope
        points: npt.NDArray[np.float32] = rays / inverse[..., None]
        return points

    # OpenCV needs both coordinates, so it gets the row at which our point lies.
    y, x = (places[::101] for places in np.nonzero(np.isfinite(ours[..., 2])))
    lit = cv2.projectPoints(ours[y, x].astype(float), rotation, shift, projector, bend)[0]
    lit[:, 0, 0] = columns[y, x]
    both = flat[y, x].T, cv2.undistortPoints(lit, projector, bend)[:, 0].T
    opencv = cv2.triangulatePoints(np.eye(3, 4), np.column_stack([rotation, shift]), *both)
    for theirs in (triangulate()[y, x], (opencv[:3] / opencv[3]).T):
        if not (np.linalg.norm(ours[y, x] - theirs, axis=1) < 1e-4 * theirs[:, 2]).all():
            sys.exit("the points differ by more than 0.01% of their depth")
    print(median_seconds(triangulate, 7))


if __name__ == "__main__":
    main()
