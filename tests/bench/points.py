"""Triangulates a map of columns with tuned numpy, and prints the seconds.

Usage: points.py MAP CALIBRATION POINTS

As on a known rig, all that depends only on the calibration is prepared beforehand. POINTS is our
result, which must agree with this one and with OpenCV's.
"""

import sys

import cv2
import numpy as np
import numpy.typing as npt
from decoders import median_seconds


def main() -> None:
    columns, ours = np.load(sys.argv[1]), np.load(sys.argv[3])
    storage = cv2.FileStorage(sys.argv[2], cv2.FILE_STORAGE_READ)
    camera, projector, rotation, translation = (
        np.asarray(storage.getNode(key).mat(), np.float64)
        for key in ("camera_matrix", "projector_matrix", "rotation", "translation")
    )
    y, x = np.indices(columns.shape)
    rays = np.dstack([x, y, np.ones_like(x)]) @ np.linalg.inv(camera).T
    projection = projector @ np.column_stack([rotation, translation])
    across, ahead = (np.asarray(rays @ projection[row, :3], np.float32) for row in (0, 2))
    shift, rays32 = projection[:, 3].astype(np.float32), rays.astype(np.float32)

    def triangulate() -> npt.NDArray[np.float32]:
        depth = (columns * shift[2] - shift[0]) / (across - columns * ahead)
        points: npt.NDArray[np.float32] = rays32 * depth[..., None]
        return points

    y, x = (places[::101] for places in np.nonzero(np.isfinite(ours[..., 2])))
    lit = ours[y, x] @ projection[:, :3].T + projection[:, 3]
    pixels = np.array([columns[y, x], lit[:, 1] / lit[:, 2]])
    opencv = cv2.triangulatePoints(
        camera @ np.eye(3, 4), projection, np.array([x, y], float), pixels
    )
    for theirs in (triangulate()[y, x], (opencv[:3] / opencv[3]).T):
        if not (np.linalg.norm(ours[y, x] - theirs, axis=1) < 1e-4 * theirs[:, 2]).all():
            sys.exit("the points differ by more than 0.01% of their depth")
    print(median_seconds(triangulate, 7))


if __name__ == "__main__":
    main()
