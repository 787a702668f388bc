import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypedDict, final, overload, type_check_only

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

_Path: TypeAlias = str | os.PathLike[str]
_Image: TypeAlias = NDArray[np.integer[Any]]
_Floats: TypeAlias = NDArray[np.float32]
_Source: TypeAlias = _Path | Frame | Sequence[Frame] | _Image | Sequence[_Image] | None
_Color: TypeAlias = str | Sequence[int]
_Size: TypeAlias = str | tuple[int, int]
_Codes: TypeAlias = str | Sequence[int] | Sequence[str] | NDArray[np.integer[Any]]
_Doubles: TypeAlias = NDArray[np.float64]
_Outputs: TypeAlias = _Path | Sequence[_Path] | None
_Photo: TypeAlias = NDArray[np.integer[Any]] | _Path

@type_check_only
class _Options(TypedDict, total=False):
    kind: str
    codes: int
    order: int | str
    palette: str | Sequence[_Color]
    fringes: int
    offset: int
    method: str
    seed: int
    coding: str
    sequence: _Codes
    size: _Size
    projector: str
    orientation: str
    fit: str
    fringe_width: int
    gap: int
    profile: str
    brightness: float
    tint: _Color
    gamma: float
    response: _Path | Sequence[Sequence[float]] | NDArray[np.number[Any]]
    step: int
    planes: str
    no_inverses: bool
    centered: bool
    equal_planes: bool
    white_black: str
    steps: int
    period: float
    periods: float
    floor: float
    start_phase: float
    reverse_shifts: bool
    bias: float
    amplitude: float
    wave: str
    rgb: bool
    color: _Color
    spacing: int
    line_width: int
    shape: str
    points: _Size
    proportions: str
    grain: int
    density: float
    levels: int
    frame: int
    split_channels: bool
    channel: str
    bit_depth: int

@type_check_only
class _RigOptions(_Options, total=False):
    scene: str
    object_color: _Color
    camera: _Size
    blur: float
    crosstalk: float
    ambient: float
    noise: float
    exposure: float
    auto_exposure: bool
    room: float
    roll: float
    camera_gamma: float
    projector_gamma: float
    misregistration: float
    mosaic: bool
    sharpening: float
    bits: int

@type_check_only
class _SetKeys(_Options, total=False):
    name: str
    format: str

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
    "run_command",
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

OPTIONS: tuple[str, ...]

class Refused(ValueError):
    reason: str

@final
class Frame:
    @property
    def recipe(self) -> dict[str, Any]: ...
    @property
    def size(self) -> tuple[int, int]: ...
    @property
    def label(self) -> str | None: ...
    @property
    def period(self) -> float | None: ...
    @property
    def points(self) -> _Doubles | None: ...
    def array(self, *, bgr: bool = False) -> NDArray[np.uint8 | np.uint16]: ...
    def save(self, path: _Path) -> None: ...

@final
class Decoder:
    def __new__(
        cls,
        source: _Source = None,
        *,
        min_contrast: float | None = None,
        force: bool = False,
        subpixel: bool = False,
        debug: _Path | None = None,
        **options: Unpack[_Options],
    ) -> Decoder: ...
    @overload
    def decode(
        self,
        photos: _Photo | Sequence[_Photo],
        *,
        output: _Outputs = None,
        bgr: bool = False,
        bayer: str | None = None,
        confidence: Literal[False] = False,
        texture: Literal[False] = False,
    ) -> _Floats: ...
    @overload
    def decode(
        self,
        photos: _Photo | Sequence[_Photo],
        *,
        output: _Outputs = None,
        bgr: bool = False,
        bayer: str | None = None,
        confidence: Literal[True],
        texture: Literal[False] = False,
    ) -> tuple[_Floats, _Floats]: ...
    @overload
    def decode(
        self,
        photos: _Photo | Sequence[_Photo],
        *,
        output: _Outputs = None,
        bgr: bool = False,
        bayer: str | None = None,
        confidence: Literal[False] = False,
        texture: Literal[True],
    ) -> tuple[_Floats, NDArray[np.uint8]]: ...
    @overload
    def decode(
        self,
        photos: _Photo | Sequence[_Photo],
        *,
        output: _Outputs = None,
        bgr: bool = False,
        bayer: str | None = None,
        confidence: Literal[True],
        texture: Literal[True],
    ) -> tuple[_Floats, _Floats, NDArray[np.uint8]]: ...
    @property
    def check(self) -> dict[str, Any] | None: ...

@final
class Calibration:
    def __new__(cls, path: _Path) -> Calibration: ...
    def save(self, path: _Path) -> None: ...
    @property
    def camera_matrix(self) -> _Doubles: ...
    @property
    def camera_distortion(self) -> _Doubles: ...
    @property
    def camera_size(self) -> tuple[int, int] | None: ...
    @property
    def projector_matrix(self) -> _Doubles: ...
    @property
    def projector_distortion(self) -> _Doubles: ...
    @property
    def projector_size(self) -> tuple[int, int] | None: ...
    @property
    def rotation(self) -> _Doubles: ...
    @property
    def translation(self) -> _Doubles: ...
    @property
    def baseline(self) -> float: ...
    @property
    def unit(self) -> str | None: ...
    @property
    def report(self) -> dict[str, Any] | None: ...

def render(
    source: _Source = None, *, bgr: bool = False, **options: Unpack[_Options]
) -> NDArray[np.uint8 | np.uint16]: ...
def frames(source: _Source = None, **options: Unpack[_Options]) -> list[Frame]: ...
def save(
    path: _Path,
    source: _Source = None,
    *,
    manifest: _Path | None = None,
    pack: bool = False,
    **options: Unpack[_Options],
) -> list[Path]: ...
def save_set(
    set_file: _Path | Sequence[Mapping[str, Any]] | None = None,
    folder: _Path | None = None,
    *,
    text: str | None = None,
    pack: bool = False,
    file: str | None = None,
    **keys: Unpack[_SetKeys],
) -> list[str]: ...
def check_set(
    set_file: _Path | Sequence[Mapping[str, Any]] | None = None,
    folder: _Path | None = None,
    *,
    text: str | None = None,
    pack: bool = False,
    file: str | None = None,
    **keys: Unpack[_SetKeys],
) -> list[tuple[str, str]]: ...
def save_table(path: _Path, source: _Source = None, **options: Unpack[_Options]) -> None: ...
def example(name: str = "starter") -> str: ...
def read_manifest(path: _Path) -> list[tuple[str, Frame]]: ...
def codes(source: _Source = None, **options: Unpack[_Options]) -> NDArray[np.uint8]: ...
def edges(source: _Source = None, **options: Unpack[_Options]) -> NDArray[np.int64]: ...
def locate(window: _Codes, source: _Source = None, **options: Unpack[_Options]) -> int: ...
@overload
def analyze(source: Frame | None = None, **options: Unpack[_Options]) -> dict[str, Any]: ...
@overload
def analyze(source: _Path | Sequence[Frame], **options: Unpack[_Options]) -> Any: ...
def score(source: _Source = None, **options: Unpack[_RigOptions]) -> list[dict[str, Any]]: ...
def simulate(
    source: _Source = None, *, bgr: bool = False, **options: Unpack[_RigOptions]
) -> NDArray[np.uint8 | np.uint16]: ...
def true_map(source: _Source = None, **options: Unpack[_RigOptions]) -> NDArray[np.float32]: ...
@overload
def decode(
    photos: _Photo | Sequence[_Photo],
    source: _Source = None,
    *,
    output: _Outputs = None,
    bgr: bool = False,
    bayer: str | None = None,
    min_contrast: float | None = None,
    force: bool = False,
    subpixel: bool = False,
    confidence: Literal[False] = False,
    texture: Literal[False] = False,
    debug: _Path | None = None,
    **options: Unpack[_Options],
) -> _Floats: ...
@overload
def decode(
    photos: _Photo | Sequence[_Photo],
    source: _Source = None,
    *,
    output: _Outputs = None,
    bgr: bool = False,
    bayer: str | None = None,
    min_contrast: float | None = None,
    force: bool = False,
    subpixel: bool = False,
    confidence: Literal[True],
    texture: Literal[False] = False,
    debug: _Path | None = None,
    **options: Unpack[_Options],
) -> tuple[_Floats, _Floats]: ...
@overload
def decode(
    photos: _Photo | Sequence[_Photo],
    source: _Source = None,
    *,
    output: _Outputs = None,
    bgr: bool = False,
    bayer: str | None = None,
    min_contrast: float | None = None,
    force: bool = False,
    subpixel: bool = False,
    confidence: Literal[False] = False,
    texture: Literal[True],
    debug: _Path | None = None,
    **options: Unpack[_Options],
) -> tuple[_Floats, NDArray[np.uint8]]: ...
@overload
def decode(
    photos: _Photo | Sequence[_Photo],
    source: _Source = None,
    *,
    output: _Outputs = None,
    bgr: bool = False,
    bayer: str | None = None,
    min_contrast: float | None = None,
    force: bool = False,
    subpixel: bool = False,
    confidence: Literal[True],
    texture: Literal[True],
    debug: _Path | None = None,
    **options: Unpack[_Options],
) -> tuple[_Floats, _Floats, NDArray[np.uint8]]: ...
def contents(source: _Source) -> dict[str, Any]: ...
def true_calibration(source: _Source = None, **options: Unpack[_RigOptions]) -> Calibration: ...
def save_board(
    path: _Path, *, square: float = 25.0, unit: str = "mm", corners: _Size | None = None
) -> None: ...
def calibrate(
    poses: _Path | Iterable[_Photo | Sequence[_Photo]],
    source: _Source = None,
    *,
    square: float,
    unit: str = "mm",
    corners: _Size | None = None,
    camera_calibration: Calibration | _Path | None = None,
    output: _Outputs = None,
    bgr: bool = False,
    bayer: str | None = None,
    min_contrast: float | None = None,
    force: bool = False,
    subpixel: bool = True,
    **options: Unpack[_Options],
) -> Calibration: ...
def triangulate(
    photos: _Photo | Sequence[_Photo] | NDArray[np.floating[Any]],
    calibration: Calibration | _Path,
    source: _Source = None,
    *,
    output: _Outputs = None,
    normals: bool = False,
    bgr: bool = False,
    bayer: str | None = None,
    min_contrast: float | None = None,
    force: bool = False,
    subpixel: bool = True,
    **options: Unpack[_Options],
) -> _Floats: ...
def run_command(arguments: Sequence[str]) -> int: ...
