#!/bin/sh
# Builds libtecla1 and libtecla-dev, which upgrade Debian's packages of those names, and
# libtecla-tools with enhance. `make deb` runs it.
set -eu
umask 022
rm -rf "$1" && mkdir -p "$1"
out=$(cd "$1" && pwd)
version=$2
maintainer="${DEBFULLNAME:-tecla-rs contributors} <${DEBEMAIL:-tecla-rs@example.invalid}>"
# The third argument is a GNU triple, for a cross build.
[ -z "${3:-}" ] || eval "$(dpkg-architecture --force --host-type "$3" --print-set 2>/dev/null)"
lib=usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)

# Everything starts in the development package, and the others take their share.
all=$out/libtecla-dev
${MAKE:-make} -s install DESTDIR="$all" PREFIX=/usr LIBDIR="/$lib"
${STRIP:-strip} --strip-unneeded "$all/$lib"/libtecla*.so.1.*.* "$all/usr/bin/enhance"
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
take libtecla1 "$lib/libtecla*.so.1*"
take libtecla-tools usr/bin usr/share/man/man1

system_dependencies() (
  mkdir -p "$out/scratch/debian" && cd "$out/scratch" && touch debian/control
  dpkg-shlibdeps -O "$1" 2>/dev/null | sed 's/^shlibs:Depends=//'
)

# package NAME SECTION DEPENDS SUMMARY [MORE FIELDS]
package() {
  root=$out/$1
  mkdir -p "$root/DEBIAN" "$root/usr/share/doc/$1"
  cp LICENSE "$root/usr/share/doc/$1/copyright"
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
 A replacement for libtecla 1.6.3, the line editor behind gl_get_line.
END
  dpkg-deb --root-owner-group --build "$root" "$out" >/dev/null
  rm -rf "$root"
}

mkdir -p "$out/libtecla1/DEBIAN"
printf '%s 1 libtecla1 (>= %s)\n' libtecla "$version" libtecla_r "$version" >"$out/libtecla1/DEBIAN/shlibs"
echo "activate-noawait ldconfig" >"$out/libtecla1/DEBIAN/triggers"
package libtecla1 libs "$(system_dependencies "$out/libtecla1/$lib/libtecla.so.1")" \
  "command-line editing library" "Multi-Arch: same"
package libtecla-tools utils "$(system_dependencies "$out/libtecla-tools/usr/bin/enhance")" \
  "enhance, which adds line editing to any program"
package libtecla-dev libdevel "libtecla1 (= $version)" "command-line editing library (development)" "Multi-Arch: same"
rm -rf "$out/scratch"
ls "$out"/*.deb
