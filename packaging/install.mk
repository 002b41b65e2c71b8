# Installing and packaging.

.PHONY: install uninstall dist deb

FILL = sed -e 's|@PREFIX@|$(PREFIX)|g' -e 's|@LIBDIR@|$(LIBDIR)|g' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|g' \
  -e 's|@SHARED@|$(SHARED)|g' -e 's|@SONAME@|$(SONAME)|g' -e 's|@VERSION@|$(VERSION)|g' -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|g'
SHARED_LINKS := $(SONAME) $(LINK_NAME)
CMAKE_FILES := tecla-config.cmake tecla-config-version.cmake
PAGES := $(notdir $(wildcard man/*.3))
DOCUMENTS := CHANGELOG.md docs/guide.md $(wildcard examples/*)

lib := $(DESTDIR)$(LIBDIR)
man := $(DESTDIR)$(MANDIR)
doc := $(DESTDIR)$(DATADIR)/doc/libtecla

install: all
	install -d "$(lib)/pkgconfig" "$(lib)/cmake/tecla" "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(BINDIR)" "$(doc)" \
	  "$(man)/man1" "$(man)/man3" "$(man)/man5" "$(man)/man7"
	install -m 644 $(LIBRARIES) "$(lib)"
	for link in $(SHARED_LINKS); do ln -sf $(SHARED) "$(lib)/$$link" || exit; done
	for link in $(call reentrant,$(SHARED_LINKS)); do ln -sf $(call reentrant,$(SHARED)) "$(lib)/$$link" || exit; done
	ln -sf libtecla.a "$(lib)/libtecla_r.a"
	install -m 644 include/libtecla.h "$(DESTDIR)$(INCLUDEDIR)"
	install -m 755 $(BUILD)/enhance "$(DESTDIR)$(BINDIR)"
	install -m 644 $(DOCUMENTS) "$(doc)"
	umask 022; $(FILL) pkgconfig/libtecla.pc.in >"$(lib)/pkgconfig/libtecla.pc"
	umask 022; for file in $(CMAKE_FILES); do $(FILL) packaging/$$file.in >"$(lib)/cmake/tecla/$$file" || exit; done
	install -m 644 man/enhance.1 "$(man)/man1"
	install -m 644 man/tecla.7 "$(man)/man7"
	install -m 644 $(PAGES:%=man/%) "$(man)/man3"
	umask 022; echo '.so man7/tecla.7' >"$(man)/man5/teclarc.5"
	@umask 022; for page in $(PAGES); do for name in $$(sed -n 's/^\.SS \(.*\)()$$/\1/p' man/$$page); do \
	  [ $$name.3 = $$page ] || echo ".so man3/$$page" >"$(man)/man3/$$name.3" || exit; done; done
	@[ -n "$(DESTDIR)" ] || [ $(SYSTEM) = darwin ] || echo "If $(LIBDIR) is on the loader's path, run ldconfig now."

uninstall:
	for file in $(foreach name,$(SHARED) $(SHARED_LINKS) libtecla.a,$(name) $(call reentrant,$(name))) \
	  pkgconfig/libtecla.pc $(CMAKE_FILES:%=cmake/tecla/%); \
	  do rm -f "$(lib)/$$file"; done
	@for page in $(PAGES) $(EXPORTS:%=%.3); do rm -f "$(man)/man3/$$page"; done
	rm -f "$(DESTDIR)$(INCLUDEDIR)/libtecla.h" "$(DESTDIR)$(BINDIR)/enhance" $(patsubst %,"$(doc)/%",$(notdir $(DOCUMENTS))) \
	  "$(man)/man1/enhance.1" "$(man)/man5/teclarc.5" "$(man)/man7/tecla.7"
	@rmdir "$(lib)/cmake/tecla" "$(doc)" 2>/dev/null || true

# The committed tree with every crate that it needs, so that it builds with no network.
DIST := tecla-rs-$(RELEASE)
dist:
	rm -rf $(BUILD)/$(DIST) && mkdir -p $(BUILD)/$(DIST)/.cargo
	git archive -o $(BUILD)/$(DIST).tar HEAD && tar -xf $(BUILD)/$(DIST).tar -C $(BUILD)/$(DIST)
	cd $(BUILD)/$(DIST) && $(CARGO) vendor --locked --quiet --respect-source-config vendor
	printf '[source.crates-io]\nreplace-with = "vendored"\n\n[source.vendored]\ndirectory = "vendor"\n' \
	  >$(BUILD)/$(DIST)/.cargo/config.toml
	tar -czf $(BUILD)/$(DIST).tar.gz -C $(BUILD) --owner=0 --group=0 --sort=name $(DIST)
	rm -rf $(BUILD)/$(DIST) $(BUILD)/$(DIST).tar

deb: all
	MAKE="$(MAKE)" STRIP="$(call tool,STRIP,strip)" \
	  sh packaging/make-debs.sh $(BUILD)/deb $(VERSION)+rs$(RELEASE) $(if $(TARGET),$(GNU_TRIPLE))
