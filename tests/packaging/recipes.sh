#!/bin/sh
# Builds the archive of `make dist` as packagers' recipes do, offline, and runs a program on each result.
set -eu
archive=$1 here=$(cd "$(dirname "$0")" && pwd) work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset MAKEFLAGS MAKELEVEL CARGO_TARGET_DIR
# With an empty home of its own, Cargo has nothing but the archive.
export RUSTUP_HOME="${RUSTUP_HOME:-$HOME/.rustup}" CARGO_HOME="$work/cargo" CARGO_NET_OFFLINE=true
cat >"$work/main.c" <<'END'
#include <libtecla.h>
int main(void)
{
    GetLine *gl = new_GetLine(100, 100);
    return printf("%d %s", TECLA_RS_VERSION > 0, gl_get_line(gl, "", NULL, -1)) < 0;
}
END

cat >"$work/readline.c" <<'END'
#include <readline/readline.h>
int main(void)
{
    rl_outstream = stderr;
    return puts(readline("")) < 0;
}
END

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

quietly() {
  log=$(mktemp "$work/log.XXXXXX")
  "$@" >"$log" 2>&1 || { cat "$log" >&2 && fail "$*"; }
}

unpack() {
  mkdir "$work/$1" && tar -xzf "$archive" -C "$work/$1" --strip-components=1
}

# recipe NAME: starts in the first tree, as it was built, with nothing configured.
recipe() {
  echo "recipe: $1"
  cd "$work/first" && rm -rf config.mk "$work/stage"
}

# runs INCLUDEDIR LIBDIR [FLAG...]
runs() {
  include=$1 lib=$2
  shift 2
  cc -o "$work/program" "$work/main.c" -I"$include" -L"$lib" -ltecla "$@"
  [ "$(echo line | LD_LIBRARY_PATH=$lib "$work/program")" = "1 line" ] || fail "no working library in $lib"
}

# runs_on_our_readline LIBDIR: a program that is built as its pkg-config file says.
runs_on_our_readline() {
  # shellcheck disable=SC2046
  cc -o "$work/program" "$work/readline.c" $(PKG_CONFIG_PATH=$1/pkgconfig pkg-config --cflags --libs tecla-readline)
  ldd "$work/program" | grep -q "$1/tecla/libreadline.so.8" || fail "the program does not load the libreadline in $1"
  [ "$(echo line | "$work/program" 2>/dev/null)" = line ] || fail "no working libreadline in $1"
}

has() {
  for file; do [ -e "$work/stage/$file" ] || fail "$file is not installed"; done
}

lacks() {
  for file; do [ ! -e "$work/stage/$file" ] || fail "$file is installed"; done
}

# refuses MESSAGE COMMAND...
refuses() {
  message=$1
  shift
  if "$@" >"$work/said" 2>&1 || ! grep -q "$message" "$work/said"; then fail "$* did not say: $message"; fi
}

echo "two builds, one with a cross environment's BUILD"
unpack first && unpack second-and-longer
(cd "$work/first" && quietly make) &
first=$!
(cd "$work/second-and-longer" && BUILD=x86_64-pc-linux-gnu quietly make default)
wait $first
for file in libtecla.so.1.6.3 libtecla_r.so.1.6.3 libtecla.a enhance NOTICES tecla/libreadline.so.8 tecla/libhistory.so.8 \
  tecla/libreadline.a tecla/libhistory.a; do
  cmp "$work/first/build/$file" "$work/second-and-longer/build/$file"
  ! grep -q "$work" "$work/first/build/$file" || fail "$file holds a path of the build"
done
for crate in "$work"/first/vendor/*; do
  ls "$work"/first/target/release/deps/"$(basename "$crate" | tr - _)"-*.d >/dev/null || fail "$crate is not needed"
done

recipe Homebrew
quietly ./configure --disable-debug --disable-dependency-tracking --prefix="$work/stage" --libdir="$work/stage/lib" --mandir="$work/stage/man"
grep -q 'warning: ignoring --disable-dependency-tracking' "$log" || fail "no warning"
quietly make && quietly make install
has man/man3/gl_get_line.3 share/doc/libtecla/LICENSE
grep -q '^== memchr' "$work/stage/share/doc/libtecla/NOTICES" || fail "no notice for memchr"
runs "$work/stage/include" "$work/stage/lib"
runs_on_our_readline "$work/stage/lib"

recipe Nix
quietly ./configure --disable-static --prefix="$work/stage/out" --includedir="$work/stage/dev/include" --docdir="$work/stage/doc"
quietly make SHELL="$(command -v bash)" && quietly make check && quietly make install
has doc/guide.md && lacks out/lib/libtecla.a out/lib/tecla/libreadline.a
runs_on_our_readline "$work/stage/out/lib"
runs "$work/stage/dev/include" "$work/stage/out/lib"

recipe FreeBSD
CC=cc CFLAGS="-O2 -pipe" quietly ./configure --prefix=/usr/local --localstatedir=/var --mandir=/usr/local/share/man \
  --disable-silent-rules --infodir=/usr/local/share/info/ --build=amd64-portbld-freebsd14.2
PREFIX=/elsewhere quietly make -f Makefile all install DESTDIR="$work/stage"
runs "$work/stage/usr/local/include" "$work/stage/usr/local/lib"

recipe Gentoo
gnu=$(uname -m)-pc-linux-gnu
quietly ./configure --prefix=/usr --build="$gnu" --host="$gnu" --datadir=/usr/share --sysconfdir=/etc --htmldir=/usr/share/doc/html \
  --libdir='${prefix}/lib64' --with-sysroot=/ --without-man-pages --without-readline
quietly make -j2 install DESTDIR="$work/stage"
lacks usr/share/man usr/lib64/tecla usr/include/tecla usr/lib64/pkgconfig/tecla-readline.pc
make -n -B | grep -q tecla-readline && fail "--without-readline still builds it"
runs "$work/stage/usr/include" "$work/stage/usr/lib64"

recipe "no configure, and GNU's and upstream's names"
quietly make install DESTDIR="$work/stage" prefix=/usr INCDIR=/inc
has usr/bin/enhance && lacks usr/local
runs "$work/stage/inc" "$work/stage/usr/lib"
quietly make install_man install_bin MANDIR="$work/stage/man" bindir="$work/stage/bin"
has man/man5/teclarc.5 man/man7/tecla.7 bin/enhance

recipe difmap
quietly ./configure --prefix "$work/stage"
quietly make TARGETS=normal TARGET_LIBS=static install_lib install_inc
lacks lib/libtecla.so lib/libtecla_r.a bin lib/tecla
runs "$work/stage/include" "$work/stage/lib" -lpthread -ldl -lrt

recipe "upstream's targets"
quietly make normal reentrant demos demos_r
for variant in "" _r; do
  [ -e "build/libtecla$variant.a" ] || fail "there is no libtecla$variant.a"
  readelf -d "build/examples$variant/first_loop" | grep -q "\[libtecla$variant\.so\.1\]" || fail "demos$variant has another library"
  echo line | quietly "build/examples$variant/first_loop"
done

recipe "GNU's other options and targets"
./configure --version | grep -q '^tecla-rs configure [0-9]' || fail "--version printed no version"
quietly ./configure --no-create
[ ! -e config.mk ] || fail "--no-create wrote config.mk"
refuses "needs an absolute directory" ./configure --libdir=
quietly ./configure --prefix= --disable-static --enable-static --enable-shared=no --enable-shared
PREFIX=/elsewhere quietly make installdirs DESTDIR="$work/stage"
has lib/pkgconfig include bin share/man/man3 && lacks lib/libtecla.a
directories=$(find "$work/stage" -type d | sort)
PREFIX=/elsewhere quietly make install-strip DESTDIR="$work/stage"
[ "$(find "$work/stage" -type d | sort)" = "$directories" ] || fail "installdirs left a directory out"
for file in lib/libtecla.so.1.6.3 lib/libtecla_r.so.1.6.3 lib/tecla/libreadline.so.8 lib/tecla/libhistory.so.8 bin/enhance; do
  [ "$(wc -c <"$work/stage/$file")" -lt "$(wc -c <"build/${file#*/}")" ] || fail "$file is not stripped"
done
runs "$work/stage/include" "$work/stage/lib"
rm "$work/stage"/lib/*.so* && runs "$work/stage/include" "$work/stage/lib" -lpthread -ldl -lrt

recipe "Rust that is missing, too old or for another system"
printf '#!/bin/sh\necho rustc 1.63.0\n' >"$work/old" && chmod +x "$work/old"
refuses "Rust 1\.[0-9]* or later is needed, and no-cargo" ./configure CARGO=no-cargo
refuses "and this is 1.63.0" ./configure RUSTC="$work/old"
refuses "s390x-unknown-linux-gnu is not installed" ./configure --host=s390x-ibm-linux-gnu

recipe "firmware, in every spelling"
# asks FEATURE OPTION...: after these options, Cargo is asked for that feature, or for none.
asks() {
  wanted=$1
  shift
  quietly ./configure "$@"
  asked=$(make -n -B build/libtecla.a | sed -n 's|.*--features tecla-core/\([a-z-]*\).*|\1|p')
  [ "${asked:-none}" = "$wanted" ] || fail "configure $* asked for ${asked:-none}"
}
for part in actions system; do
  for option in --without-file-$part -without-file-$part --without-file_$part --with-file-$part=no -with-file_$part=no; do
    asks without-file-$part --with-file-$part "$option"
  done
  asks none --without-file-$part --with-file-$part
  asks none --without-file-$part --with-file-$part=yes
  refuses "takes yes or no" ./configure --with-file-$part=off
  refuses "takes no value" ./configure --without-file-$part=no
  refuses "unknown option" ./configure --disable-file-$part
done
asks without-file-system --without-file-system --without-file-actions
asks without-file-system --without-file-system --with-file-actions
asks without-file-system WITH_FILE_SYSTEM=no
asks without-file-system CPPFLAGS="-D WITHOUT_FILE_SYSTEM=1"
asks without-file-actions CFLAGS="-O2 -DHIDE_FILE_SYSTEM"
asks none --disable-largefile
refuses "unknown option" ./configure --without-filesystem
refuses "unknown option" ./configure --without-file-action
refuses "must be yes or no" make WITH_FILE_SYSTEM=0
refuses "must be yes or no" make WITH_READLINE=0
refuses "cannot be built --without-file-actions" make WITH_READLINE=yes WITH_FILE_ACTIONS=no
refuses "only for Linux" make WITH_READLINE=yes TARGET=x86_64-unknown-freebsd

recipe Debian
sh "$here/debian.sh" "$work" &
debian=$!

echo "recipe: RPM, with debug information and no lock file"
cd "$work/second-and-longer" && quietly make distclean && rm -rf Cargo.lock "$work/stage"
if [ -e build ] || [ -e target ]; then fail "distclean left something"; fi
mkdir "$work/objects" && cd "$work/objects"
redhat=$(uname -m)-redhat-linux-gnu
CFLAGS="-O2 -g" LDFLAGS="-Wl,--build-id" quietly ../second-and-longer/configure --host="$redhat" --program-prefix= --prefix=/usr \
  --exec-prefix=/usr --bindir=/usr/bin --sbindir=/usr/sbin --libdir=/usr/lib64 --libexecdir=/usr/libexec CARGO_FLAGS=--offline
# Only to be quick.
CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off quietly make install DESTDIR=../stage
make installdirs DESTDIR="a stage" >/dev/null && [ -d "a stage/usr/lib64" ] || fail "a relative DESTDIR is not where make was run"
for file in lib64/libtecla.so.1 lib64/libtecla.a lib64/tecla/libreadline.so.8 bin/enhance; do
  readelf --debug-dump=rawline "$work/stage/usr/$file" 2>/dev/null | grep -q 'dispatch\.rs' || fail "$file has no debug information"
done
runs "$work/stage/usr/include" "$work/stage/usr/lib64"
wait $debian
