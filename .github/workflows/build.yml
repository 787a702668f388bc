# It tests and builds on each platform. A version tag also makes a draft release, which the owner publishes.
name: build
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: bash .ci/run

  page:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: make page
      - uses: actions/upload-artifact@v7
        with:
          name: page
          path: target/dist/fringehop.html
          if-no-files-found: error

  dist:
    needs: page
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: cargo test --locked
      - uses: actions/download-artifact@v7
        with:
          name: page
          path: target/dist
      - run: python -m pip install -r .ci/dist-requirements.txt opencv-python-headless pillow pytest mypy
      - run: python .ci/dist.py
      - run: python -m pip install target/dist/*.whl && python -m pytest
      - uses: actions/upload-artifact@v7
        with:
          name: fringehop-${{ matrix.os }}
          path: target/dist/fringehop-*
          if-no-files-found: error

  arm:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: make test-arm
      - run: make dist TARGET=aarch64-unknown-linux-gnu
      - uses: actions/upload-artifact@v7
        with:
          name: fringehop-arm-linux
          path: target/dist/fringehop-*
          if-no-files-found: error

  release:
    if: github.event_name == 'push' && startsWith(github.ref, 'refs/tags/v')
    needs: [checks, page, dist, arm]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: release
          merge-multiple: true
      - name: Check that the tag is the version, and make the draft
        working-directory: release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          test -e "fringehop-${GITHUB_REF_NAME#v}-x86_64-unknown-linux-gnu.tar.gz"
          sha256sum fringehop* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes fringehop* SHA256SUMS
