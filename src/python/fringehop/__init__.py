"""Exact structured-light patterns, and their photos as projector coordinates.

A pattern is given by keywords, which are the recipe options of the manual with `_` for `-`, or by
a `source`: the path of a pattern image, a manifest or a set file, a folder of the images that were
projected, or some `Frame`s or arrays. Colour arrays are RGB, and BGR with `bgr=True`.
"""

from ._native import (
    OPTIONS,
    Decoder,
    Frame,
    Refused,
    analyze,
    codes,
    contents,
    decode,
    edges,
    frames,
    locate,
    read_manifest,
    render,
    save,
    save_set,
    simulate,
    true_map,
)

__all__ = [
    "OPTIONS",
    "Decoder",
    "Frame",
    "Refused",
    "analyze",
    "codes",
    "contents",
    "decode",
    "edges",
    "frames",
    "locate",
    "read_manifest",
    "render",
    "save",
    "save_set",
    "simulate",
    "true_map",
]
