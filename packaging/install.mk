# Installing and packaging.

.PHONY: install install-strip installdirs install_lib install_inc install_man install_bin install_doc install_readline uninstall dist deb

FILL = sed -e 's|@PREFIX@|$(PREFIX)|g' -e 's|@LIBDIR@|$(LIBDIR)|g' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|g' \
  -e 's|@SHARED@|$(SHARED)|g' -e 's|@SONAME@|$(SONAME)|g' -e 's|@VERSION@|$(VERSION)|g' -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|g' \
  -e 's|@READLINE_VERSION@|$(READLINE_VERSION)|g'
SHARED_LINKS := $(SONAME) $(LINK_NAME)
CMAKE_FILES := tecla-config.cmake tecla-config-version.cmake
PAGES := $(notdir $(wildcard man/*.3))
GUIDES := docs/guide.md docs/readline.md docs/signals.md
DOCUMENTS := CHANGELOG.md LICENSE $(BUILD)/NOTICES $(wildcard examples/*)

lib := $(DESTDIR)$(LIBDIR)
man := $(DESTDIR)$(MANDIR)
doc := $(DESTDIR)$(DOCDIR)
readline_include := $(DESTDIR)$(INCLUDEDIR)/tecla/readline

install: all install_lib install_inc install_bin install_doc install_readline $(if $(filter no,$(MAN_PAGES)),,install_man)
	@[ -n "$(DESTDIR)" ] || [ $(SYSTEM) = darwin ] || echo "If $(LIBDIR) is on the loader's path, run ldconfig now."

# -S and -x mean the same to GNU's, LLVM's and Apple's strip. The static libraries need their other symbols.
install-strip: install
	for file in $(WANTED_SHARED) $(READLINE_SHARED:%=tecla/%); do $(call tool,STRIP,strip) -S -x "$(lib)/$$file" || exit; done
	for file in $(WANTED_STATIC) $(READLINE_STATIC:%=tecla/%); do $(call tool,STRIP,strip) -S "$(lib)/$$file" || exit; done
	$(if $(ENHANCE),$(call tool,STRIP,strip) "$(DESTDIR)$(BINDIR)/enhance")

installdirs:
	install -d "$(lib)/pkgconfig" "$(lib)/cmake/tecla" "$(DESTDIR)$(INCLUDEDIR)" "$(doc)" $(if $(ENHANCE),"$(DESTDIR)$(BINDIR)") \
	  $(if $(HAS_READLINE),"$(lib)/tecla" "$(readline_include)") \
	  $(if $(filter no,$(MAN_PAGES)),,$(foreach section,1 3 5 7,"$(man)/man$(section)"))

install_lib: $(WANTED)
	install -d "$(lib)/pkgconfig" "$(lib)/cmake/tecla"
ifneq ($(WANTED_SHARED),)
	install -m 755 $(WANTED_SHARED:%=$(BUILD)/%) "$(lib)"
	for name in $(VARIANTS); do for link in $(SHARED_LINKS:libtecla%=%); do \
	  ln -sf $$name$(SHARED:libtecla%=%) "$(lib)/$$name$$link" || exit; done; done
endif
ifneq ($(WANTED_STATIC),)
	install -m 644 $(BUILD)/libtecla.a "$(lib)"
	$(if $(filter libtecla_r,$(VARIANTS)),ln -sf libtecla.a "$(lib)/libtecla_r.a")
endif
	umask 022; $(FILL) pkgconfig/libtecla.pc.in >"$(lib)/pkgconfig/libtecla.pc"
	umask 022; for file in $(CMAKE_FILES); do $(FILL) packaging/$$file.in >"$(lib)/cmake/tecla/$$file" || exit; done

install_inc:
	install -d "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 include/libtecla.h "$(DESTDIR)$(INCLUDEDIR)"

install_bin: $(ENHANCE)
ifneq ($(ENHANCE),)
	install -d "$(DESTDIR)$(BINDIR)"
	install -m 755 $(ENHANCE) "$(DESTDIR)$(BINDIR)"
endif

install_readline: readline
ifneq ($(HAS_READLINE),)
	install -d "$(lib)/tecla" "$(lib)/pkgconfig" "$(lib)/cmake/tecla" "$(readline_include)"
	for file in $(READLINE_SHARED); do \
	  install -m 755 $(READLINE_BUILD)/$$file "$(lib)/tecla" && ln -sf $$file "$(lib)/tecla/$${file%.8}" || exit; done
	$(if $(READLINE_STATIC),install -m 644 $(READLINE_STATIC:%=$(READLINE_BUILD)/%) "$(lib)/tecla")
	install -m 644 $(READLINE_HEADERS) "$(readline_include)"
	umask 022; $(FILL) pkgconfig/tecla-readline.pc.in >"$(lib)/pkgconfig/tecla-readline.pc"
	install -m 644 packaging/tecla-readline.cmake "$(lib)/cmake/tecla"
endif

# There the examples stand beside the guide, and a link to a page that is not installed becomes text.
install_doc: $(BUILD)/NOTICES
	install -d "$(doc)"
	install -m 644 $(DOCUMENTS) "$(doc)"
	umask 022; for guide in $(GUIDES); do sed -E -e 's|]\(\.\./examples|](.|g' \
	  -e 's!\[([^]]*)]\(((history|compatibility|performance)\.md)[^)]*\)!\1 (docs/\2 in the source)!g' $$guide >"$(doc)/$${guide#docs/}" || exit; done

install_man:
	install -d "$(man)/man1" "$(man)/man3" "$(man)/man5" "$(man)/man7"
	$(if $(ENHANCE),install -m 644 man/enhance.1 "$(man)/man1")
	install -m 644 man/teclarc.5 "$(man)/man5"
	install -m 644 man/tecla.7 "$(man)/man7"
	install -m 644 $(PAGES:%=man/%) "$(man)/man3"
	@umask 022; for page in $(PAGES); do for name in $$(sed -n 's/^\.SS \(.*\)()$$/\1/p' man/$$page); do \
	  [ $$name.3 = $$page ] || echo ".so man3/$$page" >"$(man)/man3/$$name.3" || exit; done; done

uninstall:
	for file in $(foreach name,$(SHARED) $(SHARED_LINKS) libtecla.a,$(name) $(call reentrant,$(name))) \
	  pkgconfig/libtecla.pc $(CMAKE_FILES:%=cmake/tecla/%) pkgconfig/tecla-readline.pc cmake/tecla/tecla-readline.cmake \
	  $(foreach ending,so.8 so a,tecla/libreadline.$(ending) tecla/libhistory.$(ending)); \
	  do rm -f "$(lib)/$$file"; done
	for file in $(notdir $(READLINE_HEADERS)); do rm -f "$(readline_include)/$$file"; done
	@for page in $(PAGES) $(EXPORTS:%=%.3); do rm -f "$(man)/man3/$$page"; done
	rm -f "$(DESTDIR)$(INCLUDEDIR)/libtecla.h" "$(DESTDIR)$(BINDIR)/enhance" $(patsubst %,"$(doc)/%",$(notdir $(DOCUMENTS) $(GUIDES))) \
	  "$(man)/man1/enhance.1" "$(man)/man5/teclarc.5" "$(man)/man7/tecla.7"
	@rmdir "$(lib)/cmake/tecla" "$(lib)/tecla" "$(readline_include)" "$(DESTDIR)$(INCLUDEDIR)/tecla" "$(doc)" 2>/dev/null || true

# The committed tree with the crates that building needs, so that it builds with no network. Cargo would insist on
# those of the tests too, so the manifests lose them.
WITHOUT_TESTS := awk '/^\[/ { skips = /dev-dependencies|^\[\[|profile\.dev/ } !skips'
DIST := tecla-rs-$(RELEASE)
dist:
	rm -rf $(BUILD)/$(DIST) && mkdir -p $(BUILD)/$(DIST)/.cargo
	git archive -o $(BUILD)/$(DIST).tar HEAD && tar -xf $(BUILD)/$(DIST).tar -C $(BUILD)/$(DIST)
	git show HEAD:Cargo.toml | $(WITHOUT_TESTS) | \
	  sed 's/^autobenches = false/&\nautotests = false/' >$(BUILD)/$(DIST)/Cargo.toml
	for manifest in crates/*/Cargo.toml; do git show HEAD:$$manifest | $(WITHOUT_TESTS) >$(BUILD)/$(DIST)/$$manifest || exit; done
	cd $(BUILD)/$(DIST) && $(CARGO) vendor --quiet --respect-source-config vendor
	printf '[source.crates-io]\nreplace-with = "vendored"\n\n[source.vendored]\ndirectory = "vendor"\n' \
	  >$(BUILD)/$(DIST)/.cargo/config.toml
	tar -czf $(BUILD)/$(DIST).tar.gz -C $(BUILD) --owner=0 --group=0 --sort=name \
	  --mtime=@$$(git log -1 --format=%ct) $(DIST)
	rm -rf $(BUILD)/$(DIST) $(BUILD)/$(DIST).tar

deb: all
	$(if $(FEATURE),$(error These packages replace Debian's, so they cannot be built --$(FEATURE)))
	MAKE="$(MAKE)" CPP="$(CC) $(CPPFLAGS) -E" STRIP="$(call tool,STRIP,strip)" WITH_READLINE=$(or $(HAS_READLINE),no) \
	  sh packaging/make-debs.sh $(BUILD)/deb $(VERSION)+rs$(RELEASE) $(if $(TARGET),$(GNU_TRIPLE))
