"""Builds target/dist/fringehop.html: the page, its scripts and the library in one file.

It needs cargo, rustup and npm. It installs the WebAssembly target, wasm-bindgen and esbuild.
"""

import base64
import gzip
import hashlib
import html
import shutil
import subprocess
import sys
from pathlib import Path

from crates import ROOT, install_target, notices, output, target_folder, version_of

TARGET = "wasm32-unknown-unknown"
ESBUILD = "esbuild@0.25.10"


def tool(name: str, advice: str) -> str:
    return shutil.which(name) or sys.exit(f"the page needs {name}; {advice}")


def wasm_bindgen() -> Path:
    """Its version must be that of the crate."""
    version = version_of("wasm-bindgen")
    root = target_folder() / "tools" / f"wasm-bindgen-{version}"
    if not (root / "bin").is_dir():
        # It runs for a moment only, so it is not worth optimising. Its lock file is not used,
        # since we cannot mend that when it names a version that has been withdrawn.
        install = "cargo install wasm-bindgen-cli --debug --bin wasm-bindgen"
        install += " --config profile.dev.debug=false"
        output(*install.split(), "--version", version, "--root", root)
    return root / "bin" / "wasm-bindgen"


def build_library(work: Path) -> bytes:
    """Also writes library.js, through which JavaScript calls it."""
    build = "cargo rustc --locked --lib --crate-type cdylib --profile page --no-default-features"
    output(*build.split(), "--features", "wasm", "--target", TARGET)
    module = target_folder() / TARGET / "page" / "fringehop.wasm"
    options = "--target web --no-typescript --omit-default-module-path --out-name library"
    output(wasm_bindgen(), module, *options.split(), "--remove-name-section", "--out-dir", work)
    return (work / "library_bg.wasm").read_bytes()


def bundled(npx: str, script: Path, form: str) -> str:
    command = [npx, "--yes", ESBUILD, script.name, "--bundle", f"--format={form}"]
    code = subprocess.check_output(command, cwd=script.parent, encoding="utf-8")
    if "</script" in code.lower() or "<!--" in code:
        sys.exit(f"{script.name} holds text that would end its element")
    return code


def allowing(source: str) -> str:
    """What a content security policy calls an inline script or style."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


def licences() -> str:
    own = [(ROOT / name).read_text(encoding="utf-8") for name in ("LICENSE", "LICENSE-DejaVu")]
    text = html.escape("\n\n".join([*own, notices("wasm", TARGET)]))
    return f"<details><summary>Licences</summary><pre>{text}</pre></details>"


def page(work: Path, library: bytes, npx: str) -> str:
    script = bundled(npx, work / "main.js", "esm")
    style = (work / "style.css").read_text(encoding="utf-8")
    icon = base64.b64encode((work / "icon.svg").read_bytes()).decode()
    packed = base64.b64encode(gzip.compress(library, mtime=0)).decode()
    policy = (
        f"default-src 'none'; script-src {allowing(script)} 'wasm-unsafe-eval'; worker-src blob:; "
        f"style-src {allowing(style)}; img-src data:; base-uri 'none'; form-action 'none'"
    )
    text = (work / "index.html").read_text(encoding="utf-8")
    for old, new in {
        "<title>": f'<meta http-equiv="Content-Security-Policy" content="{policy}" /><title>',
        '"icon.svg"': f'"data:image/svg+xml;base64,{icon}"',
        '<link rel="stylesheet" href="style.css" />': f"<style>{style}</style>",
        "<!-- licences -->": licences(),
        "</body>": (
            f'<script type="text/plain" id="worker">{bundled(npx, work / "worker.js", "iife")}</script>'
            f'<script type="text/plain" id="library">{packed}</script></body>'
        ),
        '<script type="module" src="main.js"></script>': f'<script type="module">{script}</script>',
    }.items():
        if old not in text:
            sys.exit(f"index.html no longer has {old}")
        text = text.replace(old, new)
    return text


def build() -> Path:
    npx = tool("npx", "install Node.js, which brings it")
    install_target(TARGET)
    work = target_folder() / "page-parts"
    shutil.rmtree(work, ignore_errors=True)
    shutil.copytree(ROOT / "assets" / "live", work)
    shutil.copytree(ROOT / "assets" / "file", work, dirs_exist_ok=True)
    file = target_folder() / "dist" / "fringehop.html"
    file.parent.mkdir(exist_ok=True)
    file.write_text(page(work, build_library(work), npx), encoding="utf-8", newline="\n")
    print(f"{file}: {file.stat().st_size / 1e6:.2f} MB")
    return file


if __name__ == "__main__":
    try:
        build()
    except subprocess.CalledProcessError as error:
        sys.exit(f"{error.cmd[0]} failed, so the page was not built")
