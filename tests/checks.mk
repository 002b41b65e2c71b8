# Targets for people who work on the library.

CTESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard ctests/*.c)) $(BUILD)/ctests/editor_rs
DEBIAN := $(BUILD)/debian
TEST_ENV = TECLA_BUILD="$(abspath $(BUILD))" CARGO_TARGET_DIR="$(CARGO_TARGET_DIR)"

.PHONY: test-programs test test-posix compat valgrind lint generate bench fuzz picture

# No run path: LD_LIBRARY_PATH decides whether they run on our library or on the reference.
$(BUILD)/ctests/%: ctests/%.c $(wildcard ctests/*.h) include/libtecla.h | $(BUILD)/$(SHARED)
	@mkdir -p $(@D)
	$(COMPILE) -Werror -o $@ $< -L$(BUILD) -Wl,--as-needed -ltecla $(SYSTEM_LIBS)

$(BUILD)/ctests/editor_rs: ctests/editor.c $(wildcard ctests/*.h) include/libtecla.h | $(BUILD)/$(SHARED)
	@mkdir -p $(@D)
	$(COMPILE) -Werror -DEXTENSIONS -o $@ $< -L$(BUILD) -ltecla

test-programs: all $(CTESTS) $(EXAMPLES)

test: test-programs
	$(TEST_ENV) $(CARGO) test --locked --test suite --example generate -- $(ONLY)

# The same tests, on the code that systems other than Linux get.
test-posix:
	RUSTFLAGS="--cfg tecla_posix" $(MAKE) test-programs BUILD=$(BUILD)/posix CARGO_TARGET_DIR=$(CARGO_TARGET_DIR)/posix
	$(TEST_ENV) TECLA_BUILD="$(abspath $(BUILD))/posix" $(CARGO) test --locked --test suite -- --skip install::

$(DEBIAN)/fetched: tests/fetch-debian.sh
	sh tests/fetch-debian.sh $(DEBIAN) && touch $@

# SEEDS is the number of key scripts or call sequences of each kind.
SEEDS ?= 2000
compat: test-programs $(DEBIAN)/fetched
	$(TEST_ENV) TECLA_SEEDS=$(SEEDS) $(if $(wildcard /dev/shm),TMPDIR=/dev/shm) $(CARGO) test --locked --test compat -- --show-output $(ONLY)
	$(TEST_ENV) TECLA_USE_REFERENCE=1 $(CARGO) test --locked --test suite -- on_both

valgrind: test-programs
	$(TEST_ENV) TECLA_VALGRIND=1 $(CARGO) test --locked --test suite -- c_programs::

lint: $(BUILD)/$(SHARED)
	$(CARGO) fmt --all --check
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
	$(CARGO) check --locked
	$(CARGO) clippy --locked --all-targets --test compat -- -D warnings
	$(CARGO) clippy --locked --manifest-path fuzz/Cargo.toml --target-dir $(CARGO_TARGET_DIR) -- -D warnings
	$(COMPILE) -Werror -fsyntax-only examples/*.c enhance/*.c ctests/*.c benches/*.c
	mandoc -Tlint -Wstyle man/*.[137]

generate:
	$(CARGO) run --locked --example generate
