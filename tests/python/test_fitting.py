"""Tints, candidates and libraries give what the commands give."""

import json
import subprocess
import sys

import fringehop
import numpy as np
import pytest

SET = "size = '640x400'\n[[pattern]]\nfringes = [48, 64]\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "set.toml").write_text(SET)


def printed(line):
    words = [sys.executable, "-m", "fringehop", *line.split(), "--json"]
    return json.loads(subprocess.run(words, check=True, capture_output=True).stdout)


def test_a_tint_and_few_bits():
    options = {"kind": "phase", "frame": 1, "size": (64, 4)}
    plain = fringehop.render(**options)
    for tint in ("blue", (0, 0, 255)):
        blue = fringehop.render(tint=tint, **options)
        assert (blue[..., 2] == plain).all() and not blue[..., :2].any()
    assert set(np.unique(fringehop.render(bit_depth=2, **options))) == {0, 85, 170, 255}


def test_candidates_are_analysed_and_scored():
    assert fringehop.analyze("set.toml") == printed("analyze --from set.toml")
    rows = fringehop.score("set.toml", camera=(480, 360), object_color="#cc1010")
    line = "simulate --from set.toml --camera 480x360 --object-color #cc1010 --score"
    assert len(rows) == 2 and rows == printed(line)


def test_a_library_is_checked_with_its_keys(tmp_path):
    assert {change for change, _ in fringehop.check_set("set.toml", "out")} == {"new"}
    assert not (tmp_path / "out").exists()
    fringehop.save_set("set.toml", "out", tint="60%,100%,80%", format="bmp")
    assert fringehop.check_set("set.toml", "out", tint="60%,100%,80%", format="bmp") == []
    assert ("changed", "manifest.json") in fringehop.check_set("set.toml", "out", format="bmp")
