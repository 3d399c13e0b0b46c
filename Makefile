# With QRFEC=qrfec, `demo` and `examples` run an installed command and build nothing.
BUILT := cargo run --quiet --release --locked --
QRFEC ?= $(BUILT)
export PATH := $(PATH):$(CURDIR)/.venv/bin

.PHONY: help demo test lint verify bench examples tools clean

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "make %-30s %s\n", $$1, $$2 }' Makefile

demo: ## generate the (41,21,9) Euclid cores, trace the paper's example, try every correctable pattern
ifeq ($(QRFEC),$(BUILT))
	cargo build --release --locked
endif
	$(QRFEC) generate --code 41 --arch euclid --out build/qr41
	$(QRFEC) sim --code 41 --arch euclid --message 19c621 --errors 1,7,23,36 --vcd build/qr41.vcd
	$(QRFEC) sim --code 41 --arch euclid --exhaustive
	@echo "To see the waves: gtkwave build/qr41.gtkw"

# Verilator compiles its own library anew for each design, unless it has a cache.
test verify verify-%: export OBJCACHE := ccache
test verify verify-%: export CCACHE_DIR := $(CURDIR)/target/ccache

# Many tests wait for a program to start or to end, so more of them run at once than there are cores.
test: export RUST_TEST_THREADS ?= $(shell expr 2 \* $$(getconf _NPROCESSORS_ONLN))
test: ## install the tools that are missing, and run the quick tests
	scripts/install-tools
	scripts/install-python-tools & cargo test --workspace --locked --no-run && wait $$!
	cargo test --workspace --locked

lint: tools ## rustfmt, clippy, rustdoc, ruff and mypy; the tests lint the Verilog
	cargo fmt --all --check
	cargo check --workspace --locked
	cargo clippy --workspace --all-targets --locked -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --workspace --no-deps --lib --locked
	ruff check .
	ruff format --check .
	mypy

bench: tools ## measure beside the peers; ONLY=name picks a part (see docs/reference/performance.md)
	scripts/install-tools libliquid-dev libcodec2-dev
	cargo bench --locked --bench bench -- $(ONLY)

examples: ## renew the generated packages in examples/
	$(QRFEC) generate --code golay24 --out examples/golay24
	$(QRFEC) generate --code 41 --arch trap --lang vhdl --out examples/qr41-vhdl
	$(QRFEC) generate --code golay24 --lang c --out examples/golay24-c

tools: ## install what the tests need: Debian packages, and Python packages in .venv
	scripts/install-tools
	scripts/install-python-tools

clean: ## remove all that was built
	rm -rf target build .venv

LONG_TESTS := cargo test --workspace --profile verify --locked --tests --no-fail-fast -- --ignored --show-output

verify: tools ## run the long tests of all parts below; ONLY=name picks those with that in their name
	$(LONG_TESTS) $(ONLY)

# The part `a-b` is the tests in the modules called `verify_a_b`. Those below are all that there are.
verify-%: tools
	@grep -q '^$@:' Makefile || { echo 'There is no such part; `make help` lists them.' >&2; exit 2; }
	$(LONG_TESTS) $(subst -,_,$@)::

verify-software: ## the software decoders, on every pattern or on large samples
verify-proofs: ## the stored schedules, limits on corrections and sets of equations
verify-covers: ## the proofs of the long covers, and the search for each but those of 103 and 127 bits
verify-cover-103: ## the search for the cover of 103 bits
verify-cover-127: ## the same at 127 bits
verify-equations: ## the proof that the equations of 71 to 113 bits solve every pattern
verify-equations-127: ## the same at 127 bits
verify-files: ## the readers and `identify`, on all captures and on fuzzed files
verify-cores: ## the blocks inside the cores
verify-simulation: ## every kind, shape, layout and limit of core in our simulator
verify-soft: ## the soft cores at every length, width and effort, their worst case and their mean
verify-soft-sweeps: ## a million noisy words through each of the soft cores of 48, 80, 104 and 128 bits
verify-soft-packages: ## lint, testbench and proofs of those cores
verify-soft-areas: ## their areas and speeds, and that the smallest fit a UP5K
verify-links: ## transmitters and receivers of frames in our simulator, their pace, and two million frames in software
verify-link-packages: ## their lint, testbenches and proofs, and frames in C
verify-link-areas: ## their areas, that they fit their devices, and the estimates of `choose --frame`
verify-sweeps: ## every pattern, syndrome or input of the longer cores
verify-algebraic: ## the euclid and gao cores of 71 to 113 bits, at every weight
verify-algebraic-103: ## the same at 103 bits
verify-algebraic-127: ## the same at 127 bits
verify-faults: ## the stuck-at faults that `sim` and the testbenches detect
verify-mutants: ## the testbenches under Icarus, on netlists with faults from Yosys
verify-packages: ## lint and testbench of every kind, shape and module, in both languages
verify-long-packages: ## the same for the large trap, table and kasami cores
verify-algebraic-packages: ## the same for euclid and gao at every length but 103 and 127
verify-algebraic-packages-103: ## the same at 103 bits
verify-algebraic-packages-127: ## the same at 127 bits
verify-formal: ## the proofs of a package, on sound and on broken cores
verify-formal-long: ## the same for Golay, for other ports, and for kasami at every length
verify-formal-shapes: ## the proofs of every kind and shape, in both languages
verify-tools: ## traces, `sim --rtl` and `check`, against Icarus, Verilator, GHDL and Yosys
verify-clients: ## the C under its compilers, cocotb, and the board design
verify-areas: ## the areas and the clock rates of the catalog and of the small cores
verify-synthesis: ## `synth` on each target and with each set of tools
verify-ecp5: ## every euclid and gao core on an ECP5
verify-install: ## each way to install, and every command of the README
