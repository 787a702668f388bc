"""Builds the archive of the program and the wheel in target/dist. Usage: dist.py [TARGET]

It needs cargo and maturin, and for Linux also cargo-zigbuild and ziglang, which link against an old
glibc. Both results carry the licences of the crates that they hold. The archive also holds the
manual, and the page in one file if `make page` has built it.
"""

import os
import re
import shutil
import sys
import sysconfig
import zipfile
from pathlib import Path

from crates import ROOT, install_target, notices, output, target_folder, version_of

NOTICES = "LICENSE-THIRD-PARTY"
SHELLS = {"bash": "fringehop.bash", "zsh": "_fringehop", "fish": "fringehop.fish"}
# That of RHEL 8, which is the oldest system that labs commonly run.
GLIBC = (2, 28)
# The runtimes of Microsoft's compiler and of MinGW, which Windows does not come with.
FOREIGN_DLLS = (b"vcruntime140", b"libgcc_s_seh-1.dll", b"libwinpthread-1.dll")
CROSS_TARGETS = ("aarch64-unknown-linux-gnu", "x86_64-pc-windows-gnu")


def check_glibc(name: str, binary: bytes) -> None:
    versions = re.findall(rb"GLIBC_(\d+)\.(\d+)", binary)
    newest = max((int(major), int(minor)) for major, minor in versions)
    if newest > GLIBC:
        sys.exit(f"{name} needs glibc {newest[0]}.{newest[1]}, and may need {GLIBC[0]}.{GLIBC[1]}")
    print(f"{name} needs glibc {newest[0]}.{newest[1]}")


def build_program(target: str) -> Path:
    build = ["--locked", "--profile", "shipped", "--target"]
    program = target_folder() / target / "shipped" / "fringehop"
    if "linux" in target:
        output("cargo-zigbuild", "zigbuild", *build, f"{target}.{GLIBC[0]}.{GLIBC[1]}")
        check_glibc(program.name, program.read_bytes())
    elif "windows" in target:
        static = 'build.rustflags=["-C", "target-feature=+crt-static"]'
        output("cargo", "--config", static, "build", *build, target)
        program = program.with_suffix(".exe")
        for name in FOREIGN_DLLS:
            if name in program.read_bytes().lower():
                sys.exit(f"{program.name} needs {name.decode()}; unset RUSTFLAGS")
    else:
        output("cargo", "build", *build, target)
    return program


def copy_manual(folder: Path) -> None:
    """With every file that it links to."""
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    files = {*pages, ROOT / "LICENSE", ROOT / "LICENSE-DejaVu"}
    for page in pages:
        links = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text(encoding="utf-8"))
        files |= {(page.parent / link).resolve() for link in links}
    for file in files:
        copy = folder / file.relative_to(ROOT)
        copy.parent.mkdir(exist_ok=True, parents=True)
        if file.is_dir():
            shutil.copytree(file, copy, dirs_exist_ok=True)
        else:
            shutil.copy(file, copy)


def build_archive(target: str, host: str, dist: Path) -> None:
    folder = dist / f"fringehop-{version_of('fringehop')}-{target}"
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "completions").mkdir(parents=True)
    program = build_program(target)
    shutil.copy(program, folder)
    copy_manual(folder)
    if (dist / "fringehop.html").exists():
        shutil.copy(dist / "fringehop.html", folder)

    # Another platform's program does not run here, and prints the same texts as ours.
    run = [str(program)] if target == host else ["cargo", "run", "--quiet", "--locked", "--"]
    texts = {f"completions/{name}": output(*run, "completions", s) for s, name in SHELLS.items()}
    texts |= {"fringehop.1": output(*run, "man"), NOTICES: notices("default", target)}
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    form = "zip" if "windows" in target else "gztar"
    print(shutil.make_archive(str(folder), form, dist, folder.name))
    shutil.rmtree(folder)


def build_wheel(target: str, dist: Path) -> None:
    command = [sys.executable, "-m", "maturin", "build", "--profile", "shipped", "--target", target]
    if "linux" in target:
        command += ["--zig", "--compatibility", f"manylinux_{GLIBC[0]}_{GLIBC[1]}"]
    # maturin takes every file that is named like a licence.
    (ROOT / NOTICES).write_text(notices("python", target), encoding="utf-8")
    try:
        output(*command, "--out", dist)
    finally:
        (ROOT / NOTICES).unlink()
    for wheel in dist.glob("*manylinux*.whl"):
        with zipfile.ZipFile(wheel) as files:
            for name in files.namelist():
                if name.endswith(".so"):
                    check_glibc(wheel.name, files.read(name))


def main() -> None:
    # The tools lie beside this Python, whose environment need not be active.
    os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    host = output("rustc", "--print", "host-tuple").strip()
    target = sys.argv[1] if len(sys.argv) > 1 else host
    if target != host and (sys.platform != "linux" or target not in CROSS_TARGETS):
        sys.exit(f"cannot build for {target} here; on Linux, use {' or '.join(CROSS_TARGETS)}")
    install_target(target)
    is_for_mingw = target != host and "windows" in target
    if is_for_mingw:
        print(output("bash", ".ci/packages", "gcc-mingw-w64-x86-64"), end="")
    dist = target_folder() / "dist"
    build_archive(target, host, dist)
    # Python on Windows is built with Microsoft's compiler, and so is that wheel.
    if not is_for_mingw:
        build_wheel(target, dist)


if __name__ == "__main__":
    main()
