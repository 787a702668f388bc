"""Exact structured-light patterns, and from their photos to a point cloud.

A pattern is given by keywords, which are the recipe options of the manual with `_` for `-`, or by
a `source`: the path of a pattern image, a manifest or a set file, a folder of the images that were
projected, or some `Frame`s or arrays. Colour arrays are RGB, and BGR with `bgr=True`.
"""

from ._native import (
    OPTIONS,
    Calibration,
    Decoder,
    Frame,
    Refused,
    analyze,
    calibrate,
    check_set,
    codes,
    contents,
    decode,
    edges,
    example,
    frames,
    locate,
    read_manifest,
    render,
    save,
    save_board,
    save_set,
    save_table,
    score,
    simulate,
    triangulate,
    true_calibration,
    true_map,
)

__all__ = [
    "OPTIONS",
    "Calibration",
    "Decoder",
    "Frame",
    "Refused",
    "analyze",
    "calibrate",
    "check_set",
    "codes",
    "contents",
    "decode",
    "edges",
    "example",
    "frames",
    "locate",
    "read_manifest",
    "render",
    "save",
    "save_board",
    "save_set",
    "save_table",
    "score",
    "simulate",
    "triangulate",
    "true_calibration",
    "true_map",
]
