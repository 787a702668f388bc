# It tests and builds on each platform, and publishes nothing.
name: build
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  dist:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: cargo test --locked
      - run: python -m pip install maturin opencv-python-headless pillow pytest mypy
      - run: python .ci/dist.py
      - run: python -m pip install target/dist/*.whl && python -m pytest
      - uses: actions/upload-artifact@v4
        with:
          name: fringehop-${{ matrix.os }}
          path: target/dist
