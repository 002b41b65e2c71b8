# Targets for people who work on the library.

# These two stand in for parts of Linux's C libraries.
NOT_HERE := $(if $(filter linux,$(SYSTEM)),,ctests/foreign.c ctests/memory.c)
CTESTS := $(patsubst %.c,$(BUILD)/%,$(filter-out $(NOT_HERE),$(wildcard ctests/*.c))) $(BUILD)/ctests/editor_rs
# Unwinding takes another way through each kind of library. Without a C++ compiler, its test says so.
HAS_CXX := $(if $(TARGET),,$(shell command -v $(firstword $(CXX))))
CTESTS += $(addprefix $(BUILD)/ctests/,times_time64 cancel_static interrupt_static $(if $(HAS_CXX),exceptions exceptions_static))
DEBIAN := $(BUILD)/debian
TEST_ENV = TECLA_BUILD="$(abspath $(BUILD))" CARGO_TARGET_DIR="$(CARGO_TARGET_DIR)"

.PHONY: check test-packaging test-programs test test-posix test-without-files compat valgrind lint generate bench fuzz picture

# No run path: LD_LIBRARY_PATH decides whether they run on our library or on the reference.
$(BUILD)/ctests/%: ctests/%.c $(wildcard ctests/*.h) include/libtecla.h | $(BUILD)/$(SHARED)
	@mkdir -p $(@D)
	$(COMPILE) -o $@ $< -L$(BUILD) $(if $(filter linux,$(SYSTEM)),-Xlinker --as-needed) -ltecla $(SYSTEM_LIBS)

$(BUILD)/ctests/editor_rs: ctests/editor.c $(wildcard ctests/*.h) include/libtecla.h | $(BUILD)/$(SHARED)
	@mkdir -p $(@D)
	$(COMPILE) -DEXTENSIONS -o $@ $< -L$(BUILD) -ltecla

$(BUILD)/ctests/%_time64: ctests/%.c $(wildcard ctests/*.h) include/libtecla.h | $(BUILD)/$(SHARED)
	@mkdir -p $(@D)
	$(COMPILE) -D_TIME_BITS=64 -D_FILE_OFFSET_BITS=64 -o $@ $< -L$(BUILD) -ltecla $(SYSTEM_LIBS)

$(BUILD)/ctests/%_static: ctests/%.c $(wildcard ctests/*.h) $(BUILD)/libtecla.a
	@mkdir -p $(@D)
	$(COMPILE) -DWRAPPED $$(sed -n 's/.* \**FAKE(\([a-z]*\))(.*/-Wl,-wrap,\1/p' $<) -o $@ $< $(BUILD)/libtecla.a $(SYSTEM_LIBS)

$(BUILD)/ctests/exceptions: LINKED = -L$(BUILD) -ltecla
$(BUILD)/ctests/exceptions_static: LINKED = $(BUILD)/libtecla.a
$(BUILD)/ctests/exceptions $(BUILD)/ctests/exceptions_static: ctests/exceptions.cc $(wildcard ctests/*.h) $(LIBRARIES)
	@mkdir -p $(@D)
	$(CXX) $(COMPILE_FLAGS) -o $@ $< $(LINKED) $(SYSTEM_LIBS)

$(BUILD)/history_caller: tests/compat/history_caller.c $(READLINE_HEADERS) | $(HISTORY_LIBRARY)
	$(COMPILE) -o $@ $< $(WITH_HISTORY)

WITH_LINE_EDITING = $(WITH_HISTORY:-lhistory=-lreadline) -ldl
$(BUILD)/readline_caller $(BUILD)/readline_completer: $(BUILD)/%: tests/compat/%.c $(READLINE_HEADERS) | $(READLINE_LIBRARY)
	$(COMPILE) -o $@ $< $(WITH_LINE_EDITING)

$(BUILD)/readline_thrower: tests/compat/readline_caller.c $(READLINE_HEADERS) | $(READLINE_LIBRARY)
	$(CXX) $(COMPILE_FLAGS) -o $@ -x c++ $< $(WITH_LINE_EDITING)

READLINE_TESTS := $(addprefix $(BUILD)/,history_caller readline_caller readline_completer $(if $(HAS_CXX),readline_thrower))
test-programs: all $(CTESTS) $(EXAMPLES) $(if $(HAS_READLINE),$(READLINE_TESTS))

# Upstream's name. These need no crate beyond the build's, so they also run from the archive of `make dist`.
CHECKS := $(addprefix $(BUILD)/ctests/,arguments completion extensions history history_files reading server)
check: $(CHECKS)
	@for program in $(abspath $(CHECKS)); do home=$$(mktemp -d) && (cd "$$home" && env -i PATH="$$PATH" HOME="$$home" TERM=xterm \
	  LC_ALL=C.UTF-8 LD_LIBRARY_PATH="$(abspath $(BUILD))" DYLD_LIBRARY_PATH="$(abspath $(BUILD))" $$program </dev/null); \
	  result=$$?; rm -rf "$$home"; [ $$result = 0 ] || exit; done

ifeq ($(wildcard vendor),)
test: test-programs
	$(TEST_ENV) $(CARGO) test --locked --workspace --lib --bins --test suite --example generate -- $(ONLY)
else
test: check
	@echo "NOT RUN, as this archive lacks their crates: the tests in Rust"
endif

# Other people's recipes on the archive of the last commit, and its packages on Debian 12 and 13.
test-packaging: dist
	sh tests/packaging/recipes.sh $(abspath $(BUILD))/$(DIST).tar.gz

# The same tests, on the code that systems other than Linux get.
test-posix:
	RUSTFLAGS="--cfg tecla_posix" $(if $(QUICK),CARGO_PROFILE_RELEASE_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_LTO=off CFLAGS=-O0) \
	  $(MAKE) CPPFLAGS=-DTECLA_POSIX test-programs BUILD=$(BUILD)/posix CARGO_TARGET_DIR=$(CARGO_TARGET_DIR)/posix
	$(TEST_ENV) TECLA_BUILD="$(abspath $(BUILD))/posix" $(CARGO) test --locked --test suite -- --skip install::

# The two builds that leave files out, unoptimised. They share a directory, so each change must build the library again.
test-without-files:
	MAKE="$(MAKE)" CC="$(CC)" sh tests/without_files/run.sh $(abspath $(BUILD))/without-files $(abspath $(CARGO_TARGET_DIR))/without-files

$(DEBIAN)/fetched: tests/fetch-debian.sh
	sh tests/fetch-debian.sh $(DEBIAN) && touch $@

$(BUILD)/libedit_peer: tests/compat/libedit_peer.c
	$(COMPILE) -o $@ $< -ledit

$(BUILD)/readline_peer: tests/compat/readline_peer.c
	$(COMPILE) -o $@ $< -lreadline

COMPARED := $(addprefix $(BUILD)/,caller completion_caller prober)
$(COMPARED): $(BUILD)/%: tests/compat/%.c include/libtecla.h | $(BUILD)/$(SHARED)
	$(COMPILE) -o $@ $< -L$(BUILD) -ltecla $(SYSTEM_LIBS)

# Needs the packages that .ci/run installs. SEEDS is the number of key scripts or call sequences of each kind.
SEEDS ?= 2000
compat: test-programs $(COMPARED) $(BUILD)/readline_peer $(BUILD)/libedit_peer $(DEBIAN)/fetched
	$(TEST_ENV) TECLA_SEEDS=$(SEEDS) $(if $(wildcard /dev/shm),TMPDIR=/dev/shm) $(CARGO) test --locked --test compat -- --show-output $(ONLY)
	$(TEST_ENV) TECLA_USE_REFERENCE=1 $(CARGO) test --locked --test suite -- on_both

valgrind: test-programs
	$(TEST_ENV) TECLA_VALGRIND=memcheck $(CARGO) test --locked --test suite -- c_programs:: --skip static
	$(TEST_ENV) TECLA_VALGRIND=helgrind $(CARGO) test --locked --test suite -- --exact $(addprefix c_programs::,cancel interrupt threads)

# Clippy links nothing, so libFuzzer need not be compiled.
lint: $(BUILD)/$(SHARED)
	$(CARGO) fmt --all --check
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
	$(CARGO) check --locked --workspace
	$(CARGO) clippy --locked --workspace --all-targets --test compat -- -D warnings
	CUSTOM_LIBFUZZER_PATH=/dev/null $(CARGO) clippy --locked --manifest-path fuzz/Cargo.toml --target-dir $(CARGO_TARGET_DIR) -- -D warnings
	$(COMPILE) -Werror -fsyntax-only -Iinclude/tecla tests/compat/history_caller.c tests/compat/readline_*.c
	$(COMPILE) -Werror -fsyntax-only examples/*.c ctests/*.c tests/compat/*.c tests/without_files/*.c benches/*.c crates/enhance/src/sys/*.c
	mandoc -Tlint -Wstyle man/*.[1357]

generate:
	$(CARGO) run --locked --example generate

# Needs cargo-fuzz. The code under test is safe Rust, so it needs no sanitizer, and no nightly.
FUZZ_SECONDS ?= 600
FUZZ_TARGETS := $(patsubst fuzz/targets/%.rs,fuzz-%,$(wildcard fuzz/targets/*.rs))
fuzz: $(FUZZ_TARGETS)
fuzz-%:
	$(CARGO) fuzz run --sanitizer none $* -- -max_total_time=$(FUZZ_SECONDS) -max_len=512 -len_control=0 -dict=fuzz/words.dict

# Needs Python 3, strace, rlwrap, libreadline-dev and libedit-dev. ONLY picks rows by a word of their name.
ROUNDS ?= 21
PEER_LIBS_tecla := -L$(BUILD) -ltecla
PEER_LIBS_readline := -lreadline
PEER_LIBS_libedit := -ledit
$(BUILD)/benches/%: benches/peer.c | $(BUILD)/$(SHARED)
	@mkdir -p $(@D)
	@$(COMPILE) $(if $(filter tecla,$*),,-DPEER_$*) -o $@ $< $(PEER_LIBS_$*)

$(BUILD)/benches/clients: benches/clients.c | $(BUILD)/$(SHARED)
	@mkdir -p $(@D)
	@$(COMPILE) -o $@ $< -L$(BUILD) -ltecla

bench: $(addprefix $(BUILD)/benches/,tecla readline libedit none clients) all $(BUILD)/ctests/launch $(DEBIAN)/fetched
	@python3 benches/run.py $(BUILD) $(ROUNDS) $(ONLY)

# Needs Python 3 and tmux.
picture: $(BUILD)/examples/shell
	python3 tools/picture.py $< examples/teclarc >docs/demo.svg
