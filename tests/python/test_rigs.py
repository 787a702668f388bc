"""Calibration files as OpenCV writes them, a fixed camera, and the texture."""

import cv2
import fringehop
import numpy as np
import pytest

GRAY = {"kind": "gray", "size": "400x300"}
KEYS = "camera_matrix camera_distortion projector_matrix projector_distortion rotation translation"


def store(path, values, flags=0):
    storage = cv2.FileStorage(str(path), cv2.FILE_STORAGE_WRITE | flags)
    for key, value in values.items():
        storage.write(key, value)
    storage.release()
    return path


@pytest.mark.parametrize("extension", ["xml", "yml", "json"])
def test_base64_reads_as_the_same_rig(tmp_path, extension):
    rig = fringehop.true_calibration()
    values = {key: np.atleast_2d(getattr(rig, key)) for key in KEYS.split()}
    path = store(tmp_path / f"rig.{extension}", values, cv2.FILE_STORAGE_BASE64)
    read = fringehop.Calibration(path)
    assert all(np.array_equal(getattr(read, key), getattr(rig, key)) for key in KEYS.split())

    values["camera_distortion"] = np.array([[0.1, 0.2, 0.3]])
    with pytest.raises(ValueError, match="three coefficients"):
        fringehop.Calibration(store(path, values))


@pytest.mark.filterwarnings("ignore:.*cover only")
def test_a_camera_that_is_calibrated_keeps_its_lens(tmp_path):
    rig = {"scene": "board", "camera": "640x480", **GRAY}
    poses = [fringehop.simulate(seed=seed, **rig) for seed in range(1, 5)]
    truth = fringehop.true_calibration(**rig)
    camera = {"camera_matrix": truth.camera_matrix, "dist_coeffs": np.zeros((1, 5))}
    path = store(tmp_path / "camera.yml", camera)
    found = fringehop.calibrate(poses, square=25, camera_calibration=path, **GRAY)
    assert np.array_equal(found.camera_matrix, truth.camera_matrix)
    assert abs(found.baseline - truth.baseline) < 1
    assert 0 < found.report["depth_error"]["middle"] < 5


def test_the_texture_follows_the_map():
    photo = fringehop.simulate(fringes=80, camera="640x480", scene="plane")
    columns, texture = fringehop.decode(photo, fringes=80, texture=True)
    colours = texture[np.isfinite(columns)].astype(int)
    assert texture.shape == photo.shape and np.median(np.ptp(colours, axis=1)) < 12
