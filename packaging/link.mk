# How each system turns Cargo's archive into the two libraries.

triple := $(subst -, ,$(TARGET))
SYSTEM := $(if $(TARGET),$(word 3,$(triple)),$(shell uname -s | tr A-Z a-z))

# Debian's name for the cross compiler, if it is there and no other was asked for.
GNU_TRIPLE := $(patsubst armv%,arm,$(patsubst %gc,%,$(firstword $(triple))))-$(SYSTEM)-$(word 4,$(triple))
ifeq ($(origin CC)$(if $(TARGET),,-native),default)
CC := $(if $(shell command -v $(GNU_TRIPLE)-gcc),$(GNU_TRIPLE)-gcc,cc)
endif
# tool VARIABLE NAME: the one that was asked for, or else the compiler's own.
tool = $(if $(filter default undefined,$(origin $1)),$(shell $(CC) -print-prog-name=$2),$($1))

# Upstream's thread-safe library. Ours is the same code, but the loader's cache lists a file only under its soname.
reentrant = $(subst libtecla,libtecla_r,$1)
# A name of libtecla's, for the library that is being linked.
renamed = $(if $(findstring libtecla_r,$(@F)),$(call reentrant,$1),$1)

# Otherwise the standard library's would be all that there is.
STRIP_DEBUG := $(if $(filter yes,$(DEBUG_INFO)),,--strip-debug)

ifeq ($(SYSTEM),darwin)

SONAME := libtecla.1.dylib
SHARED := libtecla.$(VERSION).dylib
LINK_NAME := libtecla.dylib
SYSTEM_LIBS :=
LINK_SHARED = -dynamiclib -install_name "$(LIBDIR)/$(call renamed,$(SONAME))" -compatibility_version 1.0.0 -current_version $(VERSION) \
  $(if $(filter yes,$(DEBUG_INFO)),,-Xlinker -S) -Wl,-dead_strip,-headerpad_max_install_names,-exported_symbols_list,$(BUILD)/exports $(EXPORTS:%=-Wl,-u,_%)
# The install name leads to where the library will be, not to where it is.
BESIDE_LIBRARY = $(BUILD)/libtecla.a
$(EXAMPLES): $(BUILD)/libtecla.a
$(BUILD)/libtecla.a: $(BUILD)/$(SHARED)

# The second file is named after LIBDIR, so that another prefix links the library again.
$(BUILD)/$(SHARED) $(BUILD)/$(call reentrant,$(SHARED)): $(BUILD)/exports $(BUILD)/for$(subst /,-,$(LIBDIR))
$(BUILD)/exports: libtecla.map
	@mkdir -p $(@D) && printf '_%s\n' $(EXPORTS) >$@
$(BUILD)/for-%:
	@mkdir -p $(@D) && rm -f $(BUILD)/for-* && touch $@

else

SONAME := libtecla.so.1
SHARED := libtecla.so.$(VERSION)
LINK_NAME := libtecla.so
# Those for Linux are part of the C library since glibc 2.34.
SYSTEM_LIBS := $(if $(filter linux,$(SYSTEM)),-lpthread -ldl -lrt,-lpthread -lm)
# OpenBSD keeps the unwinder there.
ifeq ($(SYSTEM),openbsd)
SYSTEM_LIBS += -lc++abi
endif
# Packed relocations save a tenth of the shared library. They need glibc 2.36, and a linker that has them.
PACKING := -Wl,-z,pack-relative-relocs
CAN_PACK = printf 'char new_enough[__GLIBC_MINOR__ - 36];' | \
  $(CC) -include stdio.h -x c -shared -fPIC -Wl,--fatal-warnings $(PACKING) -o /dev/null - 2>/dev/null
LINK_ELF = -shared $(shell $(CAN_PACK) && echo $(PACKING)) $(STRIP_DEBUG:%=-Xlinker %) \
  -Wl,--gc-sections,--as-needed,-z,relro,-z,now,-z,nodelete $(COMPLETE_$(SYSTEM))
LINK_SHARED = $(LINK_ELF) -Wl,-soname,$(call renamed,$(SONAME)),--version-script=libtecla.map $(EXPORTS:%=-Wl,-u,%)
# On the BSDs, `environ` is the program's to define.
COMPLETE_linux := -Wl,--no-undefined
BESIDE_LIBRARY = -L$(BUILD) -ltecla -Wl,-rpath,'$$ORIGIN/..'

endif

# Linked here because rustc overrides the version script of a cdylib. Exceptions and cancelled threads
# pass through it, so it must use the process's unwinder and not a copy of its own.
$(BUILD)/$(SHARED) $(BUILD)/$(call reentrant,$(SHARED)): $(RUST_ARCHIVE) libtecla.map
	@mkdir -p $(@D)
	@echo "link $@"
	@$(CC) $(LINK_SHARED) $(LDFLAGS) -o $@ $(RUST_ARCHIVE) $(SYSTEM_LIBS)
	@for link in $(call renamed,$(SONAME) $(LINK_NAME)); do ln -sf $(@F) $(BUILD)/$$link || exit; done

# one_object ARCHIVE NAMES OBJECT: what those names need of the archive, with no other symbol left global.
define one_object
$(call tool,LD,ld) -r --gc-sections --force-group-allocation $$(printf -- '-u %s ' $2) -o $3 $1
$(call tool,OBJCOPY,objcopy) $(STRIP_DEBUG) -R .llvmbc -R .llvmcmd $$(printf -- '-G %s ' $2) $3
$(call tool,OBJCOPY,objcopy) $(if $(STRIP_DEBUG),--strip-unneeded) $3
endef

# With GNU binutils it is one object whose only global symbols are ours, so that it links beside any
# other Rust library. Elsewhere it is Cargo's archive.
$(BUILD)/libtecla.a: $(RUST_ARCHIVE) libtecla.map
	@mkdir -p $(@D)
	@echo "link $@"
ifeq ($(SYSTEM),linux)
	@$(call one_object,$(RUST_ARCHIVE),$(EXPORTS) gl_lookup_history64,$(BUILD)/tecla.o)
	@rm -f $@ && $(call tool,AR,ar) rcsD $@ $(BUILD)/tecla.o
else
	@cp $(RUST_ARCHIVE) $@
endif
