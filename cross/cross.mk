# `make cross` checks the other platforms from Debian 12 on x86-64. `make cross-TRIPLE` checks one.
# With QUICK=1 it optimises less and leaves out the slowest cases; docs/platforms.md says which.

CROSS_TOOLS ?= $(BUILD)/cross-tools
# The slowest are first, for `make -j`.
CROSS_TARGETS := x86_64-unknown-linux-musl armv7-unknown-linux-gnueabihf aarch64-apple-darwin x86_64-unknown-freebsd \
  aarch64-unknown-linux-gnu i686-unknown-linux-gnu x86_64-unknown-illumos x86_64-unknown-netbsd x86_64-unknown-openbsd

.PHONY: cross cross-ready cross-cargo cross-glibc $(CROSS_TARGETS:%=cross-%)
cross: $(filter-out $(if $(QUICK),cross-armv7%),$(CROSS_TARGETS:%=cross-%)) cross-cargo cross-glibc test-posix

$(CROSS_TOOLS)/fetched: cross/fetch.sh
	sh cross/fetch.sh $(CROSS_TOOLS) && touch $@

# The tests themselves run here, and start the foreign programs.
cross-ready: $(CROSS_TOOLS)/fetched $(BUILD)/ctests/launch
	$(TEST_ENV) $(CARGO) test --locked --no-run --test suite --test compat

$(CROSS_TARGETS:%=cross-%): cross-%: cross-ready
	$(TEST_ENV) QUICK=$(QUICK) bash cross/check.sh $* $(abspath $(CROSS_TOOLS))

# The libraries that Cargo makes alone.
cross-cargo: $(RUST_ARCHIVE)
	$(CARGO) rustc --locked --lib --crate-type cdylib --target-dir $(CARGO_TARGET_DIR)/cdylib
	@mkdir -p $(BUILD)/cargo
	$(COMPILE) -o $(BUILD)/cargo/shared ctests/reading.c $(abspath $(CARGO_TARGET_DIR))/cdylib/debug/libtecla.so
	$(COMPILE) -o $(BUILD)/cargo/static ctests/reading.c $(RUST_ARCHIVE) $(SYSTEM_LIBS)
	for kind in shared static; do $(BUILD)/cargo/$$kind >$(BUILD)/cargo/log || ! cat $(BUILD)/cargo/log || exit; done

# The tests of what we do to a FILE, on the next glibc. Its locales are this system's.
NEXT_GLIBC := $(abspath $(CROSS_TOOLS))/testing/usr/lib/x86_64-linux-gnu
cross-glibc: $(CROSS_TOOLS)/fetched $(addprefix $(BUILD)/ctests/,lent_rows reading)
	$(NEXT_GLIBC)/ld-linux-x86-64.so.2 --version | head -n 1
	for program in $(abspath $(filter $(BUILD)/ctests/%,$^)); do env -i TERM=xterm LC_ALL=C.UTF-8 $(NEXT_GLIBC)/ld-linux-x86-64.so.2 \
	  --library-path $(NEXT_GLIBC):$(abspath $(BUILD)) $$program </dev/null >$(BUILD)/glibc.log || ! cat $(BUILD)/glibc.log || exit; done
