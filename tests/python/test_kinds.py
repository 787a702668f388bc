"""The targets as OpenCV finds them, and the options that take more than a word."""

import json

import cv2
import fringehop
import numpy as np
import pytest

GRIDS = [
    ((1920, 1080), (9, 6)),
    ((1024, 768), (7, 7)),
    ((3840, 2160), (5, 3)),
    ((913, 1141), (5, 12)),
    ((1280, 721), (31, 17)),
    ((192, 144), (9, 6)),
]


def find(shape, image, points):
    if shape == "chessboard":
        return cv2.findChessboardCornersSB(image, points)
    return cv2.findCirclesGrid(image, points)


@pytest.mark.parametrize("shape", ["chessboard", "dots"])
@pytest.mark.parametrize(("size", "points"), GRIDS)
def test_opencv_finds_the_points_of_the_manifest(tmp_path, shape, size, points):
    text = "kind = 'grid'\nshape = '{}'\nsize = '{}x{}'\npoints = '{}x{}'"
    (tmp_path / "set.toml").write_text("[[pattern]]\n" + text.format(shape, *size, *points))
    (name,) = fringehop.save_set(tmp_path / "set.toml", tmp_path / "out")
    listed = np.array(
        json.loads((tmp_path / "out/manifest.json").read_text())["frames"][0]["points"]
    )

    is_found, found = find(shape, cv2.imread(str(tmp_path / "out" / name)), points)

    assert is_found and len(found) == len(listed)
    # OpenCV may start at any corner of the grid.
    distances = np.linalg.norm(found.reshape(-1, 1, 2) - listed, axis=2)
    assert distances.min(axis=0).max() < 0.2
    (frame,) = fringehop.frames(kind="grid", shape=shape, size=size, points=points)
    assert np.array_equal(frame.points, listed)


def test_a_response_is_a_file_an_array_or_what_a_recipe_stores(tmp_path):
    levels = np.linspace(0, 255, 18)
    table = np.column_stack([levels, (levels / 255) ** 2])
    np.savetxt(tmp_path / "curve.txt", table)
    wave = {"kind": "phase", "size": (200, 1), "period": 200, "frame": 0}
    (frame,) = fringehop.frames(**wave, response=table)

    wanted = np.interp(0.5 + 0.5 * np.cos(np.arange(200) * np.pi / 100), table[:, 1], levels)
    assert np.abs(frame.array()[0] - wanted).max() <= 0.501
    for response in (tmp_path / "curve.txt", str(tmp_path / "curve.txt"), table.tolist()):
        assert np.array_equal(fringehop.render(**wave, response=response), frame.array())
    assert np.array_equal(fringehop.render(**frame.recipe), frame.array())


def test_a_ready_set_is_a_set_file(tmp_path):
    (tmp_path / "set.toml").write_text(fringehop.example("scan3d"), encoding="utf-8")
    assert [frame.label for frame in fringehop.frames(tmp_path / "set.toml")[:2]] == [
        "white",
        "black",
    ]


def test_the_seed_of_a_simulation_is_that_of_its_speckle():
    speckle = {"kind": "speckle", "size": (64, 48), "seed": 3}
    photo = fringehop.simulate(**speckle, camera=(64, 48))
    assert np.array_equal(
        photo, fringehop.simulate(fringehop.frames(**speckle), camera=(64, 48), seed=3)
    )
