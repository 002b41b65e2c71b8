# libhistory.so.8, with the interface of GNU's history library. Only the checks build it, and only for this machine's
# Linux. It is not installed, as a program that uses readline too needs both libraries from one maker.

HAS_HISTORY := $(if $(TARGET)$(FEATURE),,$(filter linux,$(SYSTEM)))
HISTORY_LIBRARY := $(BUILD)/tecla/libhistory.so.8
HISTORY_HEADER := include/tecla/readline/history.h
HISTORY_ARCHIVE := $(RUST_OUTPUT)/libtecla_readline.a
HISTORY_MAP := crates/readline/libhistory.map
HISTORY_EXPORTS = $(shell sed -n 's/^    \([a-z_]*\);$$/\1/p' $(HISTORY_MAP))
# No run path: LD_LIBRARY_PATH decides whether a program runs on our library or on GNU's.
WITH_HISTORY = -Iinclude/tecla -L$(BUILD)/tecla -lhistory

$(HISTORY_ARCHIVE): $(shell find crates/readline -name '*.rs' -o -name '*.toml') $(RUST_ARCHIVE)
	$(RUSTC_RELEASE) -p tecla-readline --lib
	@touch -c $@

$(HISTORY_LIBRARY): $(HISTORY_ARCHIVE) $(HISTORY_MAP)
	@mkdir -p $(@D)
	@echo "link $@"
	@$(CC) -shared -Wl,-soname,$(@F),--version-script=$(HISTORY_MAP) $(STRIP_DEBUG:%=-Xlinker %) $(COMPLETE_linux) \
	  -Wl,--gc-sections,--as-needed,-z,relro,-z,now $(HISTORY_EXPORTS:%=-Wl,-u,%) $(LDFLAGS) -o $@ $< $(SYSTEM_LIBS)
	@ln -sf $(@F) $(@D)/libhistory.so
