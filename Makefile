# With QRFEC=qrfec, `demo` and `examples` run an installed command and build nothing.
BUILT := cargo run --quiet --release --locked --
QRFEC ?= $(BUILT)
export PATH := $(PATH):$(CURDIR)/.venv/bin

.PHONY: help demo test lint verify bench examples tools clean

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "make %-8s %s\n", $$1, $$2 }' Makefile

# The paper's message 19c621, encoded, with its errors at 1, 7, 23 and 36.
PAPERS_WORD := 18c629d9cbb

demo: ## generate the (41,21,9) Euclid cores, trace the paper's example, try every correctable pattern
ifeq ($(QRFEC),$(BUILT))
	cargo build --release --locked
endif
	$(QRFEC) generate --code 41 --arch euclid --out build/qr41
	$(QRFEC) sim --code 41 --arch euclid --word $(PAPERS_WORD) --vcd build/qr41.vcd
	$(QRFEC) sim --code 41 --arch euclid --exhaustive
	@echo "To see the waves: gtkwave build/qr41.gtkw"

# Verilator compiles its own library anew for each design, unless it has a cache.
test: export OBJCACHE := ccache
test: export CCACHE_DIR := $(CURDIR)/target/ccache
test: tools ## install the tools that are missing, and run the tests
	cargo test --workspace --locked

lint: tools ## rustfmt, clippy, rustdoc, ruff and mypy; the tests lint the Verilog
	cargo fmt --all --check
	cargo check --workspace --locked
	cargo clippy --workspace --all-targets --locked -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --workspace --no-deps --lib --locked
	ruff check .
	ruff format --check .
	mypy

verify: tools ## the long sweeps and proofs; ONLY=name picks some
	cargo test --workspace --release --locked --tests -- --ignored --nocapture --test-threads 1 $(ONLY)

bench: ## measure beside the peers; ONLY=name picks a part (see docs/performance.md)
	scripts/install-tools libliquid-dev libcodec2-dev
	cargo bench --locked --bench bench -- $(ONLY)

examples: ## renew the generated packages in examples/
	$(QRFEC) generate --code golay24 --out examples/golay24
	$(QRFEC) generate --code 41 --arch trap --lang vhdl --out examples/qr41-vhdl
	$(QRFEC) generate --code golay24 --lang c --out examples/golay24-c

tools: ## install what the tests need: Debian packages, and Python packages in .venv
	scripts/install-tools

clean: ## remove all that was built
	rm -rf target build .venv
