#!/bin/sh
# Builds libtecla1 or libtecla1t64, and libtecla-dev, which upgrade Debian's packages of those names;
# libtecla-tools with enhance; and libtecla-readline and libtecla-readline-dev, unless WITH_READLINE is no.
# `make deb` runs it.
set -eu
umask 022
rm -rf "$1" && mkdir -p "$1"
out=$(cd "$1" && pwd)
version=$2
export SOURCE_DATE_EPOCH="${SOURCE_DATE_EPOCH:-$(stat -c %Y CHANGELOG.md)}"
maintainer="${DEBFULLNAME:-tecla-rs contributors} <${DEBEMAIL:-tecla-rs@example.org}>"
# The third argument is a GNU triple, for a cross build.
[ -z "${3:-}" ] || eval "$(dpkg-architecture --force --host-type "$3" --print-set 2>/dev/null)"
lib=usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)

# Debian renamed the library when time_t grew to 64 bits, which it did with dpkg 1.22.5. Where that changed nothing,
# each name stands in for the other, so that an upgrade of the system keeps ours.
bits=$(dpkg-architecture -qDEB_HOST_ARCH_BITS)-$(dpkg-architecture -qDEB_HOST_ARCH_CPU)
case $bits in
  64-* | 32-i386 | 32-amd64)
    is_renamed() { dpkg --compare-versions "$(dpkg-query -W -f='${Version}' dpkg)" ge 1.22.5; }
    stands_in=yes ;;
  *)
    # The name must say which size the library was built with.
    is_renamed() { ${CPP:-cc -E} include/libtecla.h | grep -q gl_lookup_history64; }
    stands_in= ;;
esac
if is_renamed; then runtime=libtecla1t64 other=libtecla1; else runtime=libtecla1 other=libtecla1t64; fi

# Everything starts in the development package, and the others take their share.
all=$out/libtecla-dev
${MAKE:-make} -s install DESTDIR="$all" PREFIX=/usr LIBDIR="/$lib" DOCDIR=/usr/share/doc/libtecla-dev \
  BINDIR=/usr/bin INCLUDEDIR=/usr/include MANDIR=/usr/share/man MAN_PAGES=yes TARGET_LIBS='static shared'
${STRIP:-strip} --strip-unneeded "$all/$lib"/libtecla*.so.1.*.* "$all/usr/bin/enhance"
chmod 644 "$all/$lib"/libtecla*.so.1.*.*
documents=$all/usr/share/doc/libtecla-dev
cat "$documents/LICENSE" - "$documents/NOTICES" >"$out/copyright" <<END

END
rm "$documents/LICENSE" "$documents/NOTICES"
find "$all/usr/share/man" -type f -exec gzip -9n {} +

take() {
  package=$1
  shift
  for pattern; do
    mkdir -p "$out/$package/$(dirname "$pattern")"
    # shellcheck disable=SC2086
    mv "$all"/$pattern "$out/$package/$(dirname "$pattern")"
  done
}
take "$runtime" "$lib/libtecla*.so.1*"
take libtecla-tools usr/bin usr/share/man/man1
if [ "$WITH_READLINE" = yes ]; then
  ${STRIP:-strip} --strip-unneeded "$all/$lib"/tecla/*.so.8
  chmod 644 "$all/$lib"/tecla/*.so.8
  take libtecla-readline "$lib/tecla/*.so.8"
  take libtecla-readline-dev "$lib/tecla" usr/include/tecla "$lib/pkgconfig/tecla-readline.pc" "$lib/cmake/tecla/tecla-readline.cmake"
fi

system_dependencies() (
  mkdir -p "$out/scratch/debian" && cd "$out/scratch" && touch debian/control
  dpkg-shlibdeps -O "$1" 2>/dev/null | sed 's/^shlibs:Depends=//'
)

about="A replacement for libtecla 1.6.3, the line editor behind gl_get_line."

# package NAME SECTION DEPENDS SUMMARY [MORE FIELDS]
package() {
  root=$out/$1
  mkdir -p "$root/DEBIAN" "$root/usr/share/doc/$1"
  cp "$out/copyright" "$root/usr/share/doc/$1/copyright"
  printf 'tecla-rs (%s) unstable; urgency=medium\n\n  * See CHANGELOG.md in libtecla-dev.\n\n -- %s  %s\n' "$version" "$maintainer" \
    "$(date -uR -d "@$SOURCE_DATE_EPOCH")" | gzip -9n >"$root/usr/share/doc/$1/changelog.gz"
  (cd "$root" && find usr -type f | LC_ALL=C sort | xargs md5sum >DEBIAN/md5sums)
  cat >"$root/DEBIAN/control" <<END
Package: $1
Source: tecla-rs
Version: $version
Architecture: $(dpkg-architecture -qDEB_HOST_ARCH)
Maintainer: $maintainer
Installed-Size: $(du -sk "$root" | cut -f1)
Depends: $3
Section: $2
Priority: optional${5:+
$5}
Description: $4
 $about
END
  dpkg-deb --root-owner-group --build "$root" "$out" >/dev/null
  rm -rf "$root"
}

mkdir -p "$out/$runtime/DEBIAN"
printf "%s 1 $runtime (>= %s)\\n" libtecla "$version" libtecla_r "$version" >"$out/$runtime/DEBIAN/shlibs"
echo "activate-noawait ldconfig" >"$out/$runtime/DEBIAN/triggers"
package "$runtime" libs "$(system_dependencies "$out/$runtime/$lib/libtecla.so.1")" "command-line editing library" \
  "Multi-Arch: same
Conflicts: $other
Replaces: $other${stands_in:+
Provides: $other (= $version)}"
# Its page refers to tecla(7) and teclarc(5), which Debian keeps with the development files.
package libtecla-tools utils "$(system_dependencies "$out/libtecla-tools/usr/bin/enhance")" \
  "line editing for any program, with enhance" "Recommends: libtecla-dev"
package libtecla-dev libdevel "$runtime (= $version)" "command-line editing library (development)" "Multi-Arch: same
Recommends: libtecla-tools"

# They stand beside GNU's packages, and replace nothing. The loader's cache does not list them, so there is no trigger.
if [ "$WITH_READLINE" = yes ]; then
  about="libreadline.so.8 and libhistory.so.8 over tecla's line editor. They are in a
 directory of their own, so only a program that is pointed there loads them."
  package libtecla-readline libs "$(system_dependencies "$out/libtecla-readline/$lib/tecla/libreadline.so.8")" \
    "line editing with the interface of GNU readline" "Multi-Arch: same"
  # CMake finds the targets through a file of libtecla-dev's.
  package libtecla-readline-dev libdevel "libtecla-readline (= $version), libtecla-dev (= $version)" \
    "line editing with the interface of GNU readline (development)" "Multi-Arch: same"
fi
rm -rf "$out/scratch" "$out/copyright"
ls "$out"/*.deb
