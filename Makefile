# README.md and CONTRIBUTING.md describe the targets.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man

CARGO ?= cargo
OBJCOPY ?= objcopy
CFLAGS ?= -O2 -g
CARGO_TARGET_DIR ?= target
BUILD ?= build

# The version of the interface, which programs test for, and that of this implementation.
VERSION := 1.6.3
RELEASE := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := libtecla.so.1
SHARED := libtecla.so.$(VERSION)
# All of these are part of the C library since glibc 2.34.
SYSTEM_LIBS := -lpthread -ldl -lrt
# Packed relocations save a tenth of the shared library, but older loaders cannot read them.
PACK := $(shell getconf GNU_LIBC_VERSION 2>/dev/null | awk -F. '$$2 >= 36 { print "-Wl,-z,pack-relative-relocs" }')

RUST_ARCHIVE := $(CARGO_TARGET_DIR)/release/libtecla.a
RUST_SOURCES := Cargo.toml Cargo.lock build.rs cbindgen.toml $(shell find src -name '*.rs')
EXPORTS := $(shell sed -n 's/^    \([a-z][A-Za-z_]*\);$$/\1/p' libtecla.map)
COMPILE_FLAGS = -Wall -Wextra $(WERROR) -Iinclude $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)
COMPILE = $(CC) $(COMPILE_FLAGS)
LIBRARIES := $(BUILD)/$(SHARED) $(BUILD)/libtecla.a
EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))

.PHONY: all demo clean
.DELETE_ON_ERROR:
all: $(LIBRARIES) $(BUILD)/enhance

# Cargo runs only when a source is newer, so `sudo make install` after `make` does not need it.
$(RUST_ARCHIVE): $(RUST_SOURCES)
	$(CARGO) rustc --release --locked --lib --crate-type staticlib --target-dir $(CARGO_TARGET_DIR)
	@touch $@

# Linked here because rustc overrides the version script of a cdylib. Exceptions and cancelled threads
# pass through it, so it must use the process's unwinder and not a copy of its own.
$(BUILD)/$(SHARED): $(RUST_ARCHIVE) libtecla.map
	@mkdir -p $(@D)
	@echo "link $@"
	@$(CC) -shared $(PACK) $(LDFLAGS) -o $@ -Wl,-soname,$(SONAME),--version-script=libtecla.map \
	  -Wl,--gc-sections,--no-undefined,--strip-debug,--as-needed,-z,relro,-z,now \
	  $(EXPORTS:%=-Wl,--require-defined=%) $(RUST_ARCHIVE) $(SYSTEM_LIBS)
	@ln -sf $(SHARED) $(BUILD)/$(SONAME) && ln -sf $(SONAME) $(BUILD)/libtecla.so

# One object whose only global symbols are ours, so that it links beside other Rust libraries.
$(BUILD)/libtecla.a: $(RUST_ARCHIVE) libtecla.map
	@mkdir -p $(@D)
	@echo "link $@"
	@$(LD) -r --gc-sections --force-group-allocation $(EXPORTS:%=-u %) -o $(BUILD)/tecla.o $(RUST_ARCHIVE)
	@$(OBJCOPY) --strip-debug -R .llvmbc -R .llvmcmd $(EXPORTS:%=-G %) $(BUILD)/tecla.o
	@$(OBJCOPY) --strip-unneeded $(BUILD)/tecla.o
	@rm -f $@ && $(AR) rcsD $@ $(BUILD)/tecla.o

# Static, so that it runs from any prefix.
$(BUILD)/enhance: enhance/Cargo.toml $(shell find enhance -name '*.rs') $(BUILD)/libtecla.a
	TECLA_BUILD="$(abspath $(BUILD))" $(CARGO) build --release --locked -p enhance --target-dir $(CARGO_TARGET_DIR)
	@rm -f $@ && cp $(CARGO_TARGET_DIR)/release/enhance $@

$(BUILD)/examples/%: examples/%.c include/libtecla.h $(BUILD)/$(SHARED)
	@mkdir -p $(@D)
	$(COMPILE) -o $@ $< -L$(BUILD) -ltecla -lpthread -Wl,-rpath,'$$ORIGIN/..'

demo: $(BUILD)/examples/shell
	@XDG_STATE_HOME="$(abspath $(BUILD))/state" $< examples/teclarc

clean:
	rm -rf $(BUILD) $(CARGO_TARGET_DIR) fuzz/target

include packaging/install.mk
include tests/checks.mk
