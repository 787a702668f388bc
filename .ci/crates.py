"""What cargo knows of the project and its crates, for the scripts that build what we ship."""

import functools
import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
LICENCE_NAMES = ("license", "licence", "copying", "copyright", "notice")


def output(*command: str | Path) -> str:
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8")


@functools.cache
def metadata() -> Any:
    command = "cargo metadata --locked --all-features --format-version 1"
    return json.loads(output(*command.split()))


def version_of(crate: str) -> str:
    return str(next(each["version"] for each in metadata()["packages"] if each["name"] == crate))


def target_folder() -> Path:
    return Path(metadata()["target_directory"])


def install_target(target: str) -> None:
    if Path(output("rustc", "--print", "target-libdir", "--target", target).strip()).is_dir():
        return
    if not shutil.which("rustup"):
        sys.exit(f"Rust lacks the target {target}; install rustup, which then adds it")
    output("rustup", "target", "add", target)


def licence_texts(package: dict[str, Any]) -> list[str]:
    """Those that the crate ships. Without any, the standard terms of the licence that it names."""
    paths = sorted(Path(package["manifest_path"]).parent.iterdir())
    named = [path for path in paths if any(name in path.name.lower() for name in LICENCE_NAMES)]
    files = [file for path in named for file in [path, *sorted(path.glob("*"))] if file.is_file()]
    if files:
        return [file.read_text(encoding="utf-8", errors="replace") for file in files]
    if "MIT" not in (package["license"] or ""):
        sys.exit(f"{package['name']} has no licence text and is not under MIT; add its terms here")
    own = (ROOT / "LICENSE").read_text(encoding="utf-8")
    terms = own[own.index("Permission is hereby granted") :]
    return [f"Copyright the authors of {package['name']}, {package['repository']}\n\n{terms}"]


def notices(features: str, target: str) -> str:
    """Each text once, after the crates that it belongs to."""
    tree = "cargo tree --locked --edges normal,no-proc-macro --prefix none --format {p}"
    tree += " --no-default-features"
    crates = output(*tree.split(), "--features", features, "--target", target)
    used = {tuple(line.split()[:2]) for line in crates.splitlines()}
    crates_by_text: dict[str, list[str]] = {}
    for package in metadata()["packages"]:
        name, version = package["name"], package["version"]
        if (name, f"v{version}") not in used or name == "fringehop":
            continue
        for text in licence_texts(package):
            crates_by_text.setdefault(text, []).append(f"{name} {version} ({package['license']})")
    parts = ["\n".join([*crates, "", text]) for text, crates in crates_by_text.items()]
    return f"\n{'=' * 72}\n".join(["fringehop holds the code of these crates.\n", *parts])
