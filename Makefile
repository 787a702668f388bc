RUN := cargo run --quiet --locked --release --
BUILT := $(or $(CARGO_TARGET_DIR),target)
VENV := target/bench-venv
PYTHON := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)/python
PAGE_TESTS := page.test.mjs rules.test.mjs random.test.mjs

.PHONY: build page test test-page test-arm test-windows lint bench compare assets install dist

build:
	cargo build --locked --release

# The designer in one file, target/dist/fringehop.html. This needs Python, rustup and npm.
page:
	python3 -B .ci/page.py

test:
	cargo test --locked
	bash tests/browser/run $(BUILT)/debug/fringehop --test $(PAGE_TESTS)

# The same browser tests on the page in one file, and a short one in Firefox and WebKit.
test-page: page
	cargo build --locked
	FORM=file bash tests/browser/run $(BUILT)/debug/fringehop --test $(PAGE_TESTS) engines.test.mjs

# This needs Debian or Ubuntu, and installs Wine and a cross compiler there.
test-windows:
	bash .ci/test-windows

# This needs the same, and installs qemu-user and a cross compiler.
test-arm:
	bash .ci/test-arm

lint:
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings

# ONLY=encoding, textures, process, sequences, batch, fitting, stripes, sets, formats, codes, images,
# geometry, live, page or python runs one group.
bench: $(VENV)/ready
ifeq ($(findstring $(ONLY),page),$(ONLY))
	$(MAKE) page
endif
# Building the module takes minutes, and only the python group needs it.
ifeq ($(findstring $(ONLY),python),$(ONLY))
	$(PYTHON) -m pip install --quiet .
endif
	BENCH_PYTHON="$(abspath $(PYTHON))" cargo bench --locked --bench targets -- $(ONLY)

# The tables of docs/choosing.md.
compare:
	cargo bench --locked --bench targets -- codings

$(VENV)/ready:
	python3 -m venv $(VENV)
	$(PYTHON) -m pip install --quiet numpy opencv-python-headless pillow fringes
	touch $@

# This needs Graphviz, ImageMagick, Chromium and Node.
assets:
	$(RUN) render --size 1920x360 -o assets/pattern.png
	$(RUN) render --kind chart --size 800x450 -o assets/chart.png
	$(RUN) preview --fringes 64 --highlight rmy -o assets/sheet.png
	$(RUN) batch assets/sets/codings.csv --preview assets/contact.png
	bash tests/browser/run $(BUILT)/release/fringehop screenshot.mjs
	bash assets/draw-kinds $(BUILT)/release/fringehop
	bash assets/draw-scan $(BUILT)/release/fringehop
	$(RUN) graph -k 3 -n 3 --letters --sequence rbgbrbrgbgrg > target/g33.dot
	dot -Tpng -Grankdir=LR -Gdpi=110 -o assets/g33.png target/g33.dot

install:
	cargo install --locked --path .

# The archive of the program and the wheel, in target/dist. They are for this platform, or on Linux
# for TARGET=aarch64-unknown-linux-gnu. TARGET=x86_64-pc-windows-gnu gives only the archive.
dist: page
	python3 -m venv $(VENV)
	$(PYTHON) -m pip install --quiet -r .ci/dist-requirements.txt
	$(PYTHON) -B .ci/dist.py $(TARGET)
