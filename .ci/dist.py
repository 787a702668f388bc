"""Builds the archive of the program and the wheel for this platform, in target/dist.

It needs cargo and maturin. Both results carry the licences of the crates that they hold.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
NOTICES = "LICENSE-THIRD-PARTY"
LICENCE_NAMES = ("license", "licence", "copying", "copyright", "notice")
SHELLS = {"bash": "fringehop.bash", "zsh": "_fringehop", "fish": "fringehop.fish"}


def output(*command: str | Path) -> str:
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8")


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


def notices(packages: list[dict[str, Any]], features: str) -> str:
    """Each text once, after the crates that it belongs to."""
    tree = "cargo tree --locked --edges normal,no-proc-macro --prefix none --format {p} --features"
    used = {tuple(line.split()[:2]) for line in output(*tree.split(), features).splitlines()}
    crates_by_text: dict[str, list[str]] = {}
    for package in packages:
        name, version = package["name"], package["version"]
        if (name, f"v{version}") not in used or name == "fringehop":
            continue
        for text in licence_texts(package):
            crates_by_text.setdefault(text, []).append(f"{name} {version} ({package['license']})")
    parts = ["\n".join([*crates, "", text]) for text, crates in crates_by_text.items()]
    return f"\n{'=' * 72}\n".join(["fringehop holds the code of these crates.\n", *parts])


def main() -> None:
    command = "cargo metadata --locked --all-features --format-version 1"
    metadata = json.loads(output(*command.split()))
    packages, target = metadata["packages"], Path(metadata["target_directory"])
    version = next(package["version"] for package in packages if package["name"] == "fringehop")
    host = output("rustc", "--print", "host-tuple").strip()
    dist = target / "dist"
    folder = dist / f"fringehop-{version}-{host}"
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "completions").mkdir(parents=True)

    output("cargo", "build", "--locked", "--release")
    is_windows = sys.platform == "win32"
    program = target / "release" / ("fringehop.exe" if is_windows else "fringehop")
    for file in (program, ROOT / "README.md", ROOT / "LICENSE", ROOT / "LICENSE-DejaVu"):
        shutil.copy(file, folder)
    texts = {f"completions/{name}": output(program, "completions", s) for s, name in SHELLS.items()}
    texts |= {"fringehop.1": output(program, "man"), NOTICES: notices(packages, "default")}
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    print(shutil.make_archive(str(folder), "zip" if is_windows else "gztar", dist, folder.name))
    shutil.rmtree(folder)

    # maturin takes every file that is named like a licence.
    (ROOT / NOTICES).write_text(notices(packages, "python"), encoding="utf-8")
    try:
        output(sys.executable, "-m", "maturin", "build", "--release", "--out", dist)
    finally:
        (ROOT / NOTICES).unlink()


if __name__ == "__main__":
    main()
