# libreadline and libhistory, with the interfaces of GNU's libraries. They are installed in directories of their own,
# where neither the loader nor the compiler finds them unasked.

# Unless it is set, they are built wherever they can be.
$(if $(filter-out yes no,$(WITH_READLINE)),$(error WITH_READLINE must be yes or no))
READLINE_OBSTACLE := $(if $(FEATURE),cannot be built --$(FEATURE),$(if $(filter linux,$(SYSTEM)),,are built only for Linux))
$(if $(and $(filter yes,$(WITH_READLINE)),$(READLINE_OBSTACLE)),$(error libreadline and libhistory $(READLINE_OBSTACLE)))
HAS_READLINE := $(if $(filter no,$(WITH_READLINE))$(READLINE_OBSTACLE),,yes)

READLINE_BUILD := $(BUILD)/tecla
READLINE_LIBRARY := $(READLINE_BUILD)/libreadline.so.8
HISTORY_LIBRARY := $(READLINE_BUILD)/libhistory.so.8
READLINE_HEADERS := $(wildcard include/tecla/readline/*.h)
READLINE_ARCHIVE := $(RUST_OUTPUT)/libtecla_readline.a
# The version of GNU's interface, which programs test for.
READLINE_VERSION := 8.2
# The files that are wanted.
READLINE_SHARED := $(if $(and $(HAS_READLINE),$(filter shared,$(TARGET_LIBS))),libreadline.so.8 libhistory.so.8)
READLINE_STATIC := $(if $(and $(HAS_READLINE),$(filter static,$(TARGET_LIBS))),libreadline.a libhistory.a)
# No run path: LD_LIBRARY_PATH decides whether a program runs on our library or on GNU's.
WITH_HISTORY = -Iinclude/tecla -L$(READLINE_BUILD) -lhistory

.PHONY: readline
all: readline
readline: $(addprefix $(READLINE_BUILD)/,$(READLINE_SHARED) $(READLINE_STATIC))
	$(if $(WITH_READLINE),,$(if $(READLINE_OBSTACLE),@echo "Note: libreadline and libhistory are left out; they $(READLINE_OBSTACLE)."))

$(READLINE_ARCHIVE): $(shell find crates/readline -type f) $(RUST_ARCHIVE)
	$(RUSTC_RELEASE) -p tecla-readline --lib
	@touch -c $@

$(BUILD)/readline.names: $(READLINE_ARCHIVE) packaging/exports.awk
	@mkdir -p $(@D)
	@$(call tool,READELF,readelf) --syms --wide $< | awk -f packaging/exports.awk | LC_ALL=C sort >$@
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

# Each is one object, like libtecla.a, so a program gets all of its names or none. They are weak, so that a program may
# have an xmalloc of its own, and may link both libraries in either order.
$(READLINE_BUILD)/libreadline.a $(READLINE_BUILD)/libhistory.a: $(READLINE_BUILD)/lib%.a: $(BUILD)/%.names
	@mkdir -p $(@D)
	@echo "link $@"
	@$(call one_object,$(READLINE_ARCHIVE),$$(cat $<),$(BUILD)/$*.o)
	@$(call tool,OBJCOPY,objcopy) --weaken-symbols=$< $(BUILD)/$*.o
	@rm -f $@ && $(call tool,AR,ar) rcsD $@ $(BUILD)/$*.o
