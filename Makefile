# README.md and CONTRIBUTING.md describe the targets.

CONFIG := config.mk
-include $(CONFIG)

CARGO ?= cargo
CARGO_FLAGS ?= --locked
# Debug information is kept if any of the flags asks for it.
DEBUG_INFO ?= $(if $(filter-out 0 false none,$(CARGO_PROFILE_RELEASE_DEBUG))$(filter-out -g0 %=0 %=none, \
  $(filter -g -g1 -g2 -g3 -ggdb% -gdwarf% debuginfo=% -Cdebuginfo=%,$(CFLAGS) $(RUSTFLAGS))),yes,no)
DEBUG_INFO := $(DEBUG_INFO)
CFLAGS ?= -O2 -g
CARGO_TARGET_DIR ?= target
# A Rust target triple, for a cross build.
TARGET := $(CARGO_BUILD_TARGET)
# Only the command line changes it: cross environments export a BUILD of another meaning.
BUILD := build$(TARGET:%=/%)
unexport BUILD
# Upstream's names for which libraries are wanted.
TARGETS := normal reentrant
ifneq ($(origin TARGET_LIBS),file)
TARGET_LIBS := static shared
endif
# What to leave out; see docs/platforms.md. Upstream's two macros count too.
WITH_FILE_ACTIONS ?= yes
WITH_FILE_SYSTEM ?= yes
$(foreach name,WITH_FILE_ACTIONS WITH_FILE_SYSTEM,$(if $(filter yes no,$($(name))),,$(error $(name) must be yes or no)))
defines = $(filter -D$1 -D$1=%,$(subst -D ,-D,$(strip $(CPPFLAGS) $(CFLAGS))))
NO_FILE_SYSTEM := $(filter no,$(WITH_FILE_SYSTEM))$(call defines,WITHOUT_FILE_SYSTEM)
NO_FILE_ACTIONS := $(filter no,$(WITH_FILE_ACTIONS))$(call defines,HIDE_FILE_SYSTEM)
FEATURE := $(if $(NO_FILE_SYSTEM),without-file-system,$(if $(NO_FILE_ACTIONS),without-file-actions))

# The version of the interface, which programs test for, and that of this implementation.
VERSION := 1.6.3
RELEASE := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
EXPORTS := $(shell sed -n 's/^    \([a-z][A-Za-z_]*\);$$/\1/p' libtecla.map)

RUST_OUTPUT := $(CARGO_TARGET_DIR)$(TARGET:%=/%)/release
RUST_ARCHIVE := $(RUST_OUTPUT)/libtecla.a
RUST_SOURCES := Cargo.toml $(wildcard Cargo.lock) build.rs $(shell find src crates/core -type f)
# These keep the places of the sources out of the result. They are for every crate, and add to the user's flags.
REMAPS = $(addprefix --remap-path-prefix=,$(CURDIR)=. $(or $(CARGO_HOME),$(HOME)/.cargo)=cargo)
RUSTC_RELEASE = TARGET_CC="$(CC)" TARGET_CFLAGS="$(CPPFLAGS) $(CFLAGS) -ffile-prefix-map=$(CURDIR)=." \
  $(if $(filter yes,$(DEBUG_INFO)),CARGO_PROFILE_RELEASE_DEBUG=$(or $(CARGO_PROFILE_RELEASE_DEBUG),true)) \
  $(if $(RUSTFLAGS),RUSTFLAGS="$(RUSTFLAGS) $(REMAPS)") \
  $(CARGO) rustc --release $(CARGO_FLAGS) --config 'build.rustflags=[$(REMAPS:%="%",)]' \
  --target-dir $(CARGO_TARGET_DIR) $(TARGET:%=--target %) $(FEATURE:%=--features tecla-core/%)
COMPILE_FLAGS = -Wall -Wextra $(WERROR) -Iinclude $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)
COMPILE = $(CC) $(COMPILE_FLAGS)
EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))

.PHONY: all default normal reentrant demos demos_r demo clean distclean
.DELETE_ON_ERROR:
all:
default: all

include packaging/directories.mk
include packaging/link.mk
include packaging/readline.mk
LIBRARIES := $(BUILD)/$(SHARED) $(BUILD)/$(call reentrant,$(SHARED)) $(BUILD)/libtecla.a
# Those of them that are wanted. The static library serves as both of upstream's.
VARIANTS := $(if $(filter normal,$(TARGETS)),libtecla) $(if $(filter reentrant,$(TARGETS)),libtecla_r)
WANTED_SHARED := $(if $(filter shared,$(TARGET_LIBS)),$(addsuffix $(SHARED:libtecla%=%),$(VARIANTS)))
WANTED_STATIC := $(if $(filter static,$(TARGET_LIBS)),libtecla.a)
WANTED := $(addprefix $(BUILD)/,$(WANTED_SHARED) $(WANTED_STATIC))
# It starts programs and keeps files, so it needs the file system.
ENHANCE := $(if $(NO_FILE_SYSTEM),,$(BUILD)/enhance)
all: $(WANTED) $(ENHANCE) $(BUILD)/NOTICES

# Upstream's targets: one variant of the library, and the example programs linked with it.
NORMAL_FILES := $(if $(filter shared,$(TARGET_LIBS)),$(SHARED)) $(WANTED_STATIC)
normal: $(addprefix $(BUILD)/,$(NORMAL_FILES))
reentrant: $(addprefix $(BUILD)/,$(call reentrant,$(NORMAL_FILES)))
demos: $(EXAMPLES) $(ENHANCE)
demos_r: $(EXAMPLES:$(BUILD)/examples/%=$(BUILD)/examples_r/%) $(ENHANCE)

$(BUILD)/libtecla_r.a: $(BUILD)/libtecla.a
	ln -sf libtecla.a $@

# This file is named after the feature, so that a change builds the library again. A `make install` that was not
# given the variable must not put back, unnoticed, what `make` left out.
FEATURE_STAMP := $(RUST_OUTPUT)/built-$(or $(FEATURE),whole)
LEFT_OUT := $(patsubst $(RUST_OUTPUT)/built-%,%,$(wildcard $(RUST_OUTPUT)/built-without-*))
$(FEATURE_STAMP):
	$(if $(and $(LEFT_OUT),$(filter install%,$(MAKECMDGOALS))),$(error The library was built --$(LEFT_OUT). \
	  Give make install the variables that make had, or run make first))
	@mkdir -p $(@D) && rm -f $(@D)/built-* $(RUST_ARCHIVE) && touch $@

# Cargo runs only when a source is newer, so `sudo make install` after `make` does not need it.
$(RUST_ARCHIVE): $(RUST_SOURCES) $(FEATURE_STAMP)
	$(RUSTC_RELEASE) --lib --crate-type staticlib
	@touch -c $@

# rustc takes a linker's name and no more, hence the script.
$(BUILD)/enhance: crates/enhance/Cargo.toml $(shell find crates/enhance -name '*.rs' -o -name '*.c') $(RUST_ARCHIVE)
	@mkdir -p $(@D)
	@printf '#!/bin/sh\nexec %s "$$@"\n' '$(subst ','\'',$(CC) $(LDFLAGS))' >$(BUILD)/cc && chmod +x $(BUILD)/cc
	$(RUSTC_RELEASE) -p enhance --bin enhance -- -C linker="$(abspath $(BUILD))/cc"
	@rm -f $@ && cp $(RUST_OUTPUT)/enhance $@

$(BUILD)/NOTICES: packaging/notices.sh $(RUST_ARCHIVE) $(ENHANCE) $(if $(HAS_READLINE),$(READLINE_ARCHIVE))
	@mkdir -p $(@D)
	@$(CARGO) tree $(CARGO_FLAGS) -p tecla $(if $(ENHANCE),-p enhance) $(if $(HAS_READLINE),-p tecla-readline) \
	  --edges normal --prefix none --no-dedupe $(TARGET:%=--target %) >$@.crates
	@sh packaging/notices.sh $(RUST_OUTPUT)/deps <$@.crates >$@

$(BUILD)/examples/%: examples/%.c include/libtecla.h $(BUILD)/$(SHARED)
	@mkdir -p $(@D)
	$(COMPILE) -o $@ $< $(BESIDE_LIBRARY) -lpthread

$(BUILD)/examples_r/%: examples/%.c include/libtecla.h $(BUILD)/$(call reentrant,$(SHARED)) $(filter %.a,$(BESIDE_LIBRARY))
	@mkdir -p $(@D)
	$(COMPILE) -o $@ $< $(BESIDE_LIBRARY:-ltecla=-ltecla_r) -lpthread

demo: $(BUILD)/examples/shell
	@XDG_STATE_HOME="$(abspath $(BUILD))/state" $< examples/teclarc

clean:
	rm -rf $(BUILD) $(CARGO_TARGET_DIR) fuzz/target

distclean: clean
	rm -f $(CONFIG)

include packaging/install.mk
include tests/checks.mk
include cross/cross.mk
