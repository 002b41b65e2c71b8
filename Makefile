# README.md and CONTRIBUTING.md describe the targets.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man

CARGO ?= cargo
CFLAGS ?= -O2 -g
CARGO_TARGET_DIR ?= target
# A Rust target triple, for a cross build.
TARGET := $(CARGO_BUILD_TARGET)
BUILD ?= build$(TARGET:%=/%)

# The version of the interface, which programs test for, and that of this implementation.
VERSION := 1.6.3
RELEASE := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
EXPORTS := $(shell sed -n 's/^    \([a-z][A-Za-z_]*\);$$/\1/p' libtecla.map)

RUST_OUTPUT := $(CARGO_TARGET_DIR)$(TARGET:%=/%)/release
RUST_ARCHIVE := $(RUST_OUTPUT)/libtecla.a
RUST_SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -type f)
RUSTC_RELEASE = TARGET_CC="$(CC)" TARGET_CFLAGS="$(CPPFLAGS) $(CFLAGS)" \
  $(CARGO) rustc --release --locked --target-dir $(CARGO_TARGET_DIR) $(TARGET:%=--target %)
# Inlining only what is small saves 30 KB, and frame pointers 12 KB of unwinding tables.
RUSTC_SIZE_FLAGS ?= -C llvm-args=-inlinehint-threshold=50 -C force-frame-pointers=yes
COMPILE_FLAGS = -Wall -Wextra $(WERROR) -Iinclude $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)
COMPILE = $(CC) $(COMPILE_FLAGS)
EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))

.PHONY: all demo clean
.DELETE_ON_ERROR:
all:

include packaging/link.mk
LIBRARIES := $(BUILD)/$(SHARED) $(BUILD)/$(call reentrant,$(SHARED)) $(BUILD)/libtecla.a
all: $(LIBRARIES) $(BUILD)/enhance

# Cargo runs only when a source is newer, so `sudo make install` after `make` does not need it.
$(RUST_ARCHIVE): $(RUST_SOURCES)
	$(RUSTC_RELEASE) --lib --crate-type staticlib -- $(RUSTC_SIZE_FLAGS)
	@touch -c $@

# rustc takes a linker's name and no more, hence the script.
$(BUILD)/enhance: enhance/Cargo.toml $(shell find enhance -name '*.rs') $(LIBRARIES)
	@printf '#!/bin/sh\nexec %s "$$@"\n' '$(subst ','\'',$(CC) $(LDFLAGS))' >$(BUILD)/cc && chmod +x $(BUILD)/cc
	TECLA_BUILD="$(abspath $(BUILD))" $(RUSTC_RELEASE) -p enhance --bin enhance -- -C linker="$(abspath $(BUILD))/cc"
	@rm -f $@ && cp $(RUST_OUTPUT)/enhance $@

$(BUILD)/examples/%: examples/%.c include/libtecla.h $(BUILD)/$(SHARED)
	@mkdir -p $(@D)
	$(COMPILE) -o $@ $< $(BESIDE_LIBRARY) -lpthread

demo: $(BUILD)/examples/shell
	@XDG_STATE_HOME="$(abspath $(BUILD))/state" $< examples/teclarc

clean:
	rm -rf $(BUILD) $(CARGO_TARGET_DIR) fuzz/target

include packaging/install.mk
include tests/checks.mk
include cross/cross.mk
