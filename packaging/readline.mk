# libreadline.so.8 and libhistory.so.8, with the interfaces of GNU's libraries. Only the checks build them, and only for
# this machine's Linux.

HAS_READLINE := $(if $(TARGET)$(FEATURE),,$(filter linux,$(SYSTEM)))
READLINE_BUILD := $(BUILD)/tecla
READLINE_LIBRARY := $(READLINE_BUILD)/libreadline.so.8
HISTORY_LIBRARY := $(READLINE_BUILD)/libhistory.so.8
READLINE_HEADERS := $(wildcard include/tecla/readline/*.h)
READLINE_ARCHIVE := $(RUST_OUTPUT)/libtecla_readline.a
# No run path: LD_LIBRARY_PATH decides whether a program runs on our library or on GNU's.
WITH_HISTORY = -Iinclude/tecla -L$(READLINE_BUILD) -lhistory

$(READLINE_ARCHIVE): $(shell find crates/readline -type f) $(RUST_ARCHIVE)
	$(RUSTC_RELEASE) -p tecla-readline --lib
	@touch -c $@

# The names to export, one on each line: every C name that the archive offers, but for those of Rust's runtime.
$(BUILD)/readline.names: $(READLINE_ARCHIVE)
	@mkdir -p $(@D)
	@$(call tool,READELF,readelf) --syms --wide $< | \
	  awk '$$5 == "GLOBAL" && $$6 == "DEFAULT" && $$(NF - 1) != "UND" && $$NF ~ /^_?[a-z][a-z0-9_]*$$/ && $$NF !~ /^rust_/ { print $$NF }' | \
	  LC_ALL=C sort -u >$@
	@test -s $@

$(BUILD)/history.names: $(BUILD)/readline.names
	@grep history $< | grep -v '^_*rl_' >$@

# The symbols have no versions, as in GNU's libraries. Nor are they bound within the library, since programs take
# copies of the variables and compare the addresses of the functions.
$(READLINE_LIBRARY) $(HISTORY_LIBRARY): $(READLINE_BUILD)/lib%.so.8: $(BUILD)/%.names
	@mkdir -p $(@D)
	@echo "link $@"
	@{ echo '{ global:'; sed 's/$$/;/' $<; echo 'local: *; };'; } >$(BUILD)/$*.map
	@$(CC) $(LINK_ELF) -Wl,-soname,$(@F),--version-script=$(BUILD)/$*.map $$(sed 's/^/-Wl,-u,/' $<) $(LDFLAGS) \
	  -o $@ $(READLINE_ARCHIVE) $(SYSTEM_LIBS)
	@ln -sf $(@F) $(@D)/lib$*.so
