#!/usr/bin/env bash
# Builds for one target with the tools of fetch.sh, and checks as much as can be checked here.
set -euo pipefail
target=$1 tools=$2
out=$TECLA_BUILD/$target
rust_out=$CARGO_TARGET_DIR/cross/$target

emulated_seeds=100
if [ -n "${QUICK:-}" ]; then export CPPFLAGS=-DQUICK CFLAGS=-O0 && emulated_seeds=16; fi
# libreadline takes a long link of its own, so only two targets build it: one with an unsigned char and one with 32 bits.
export WITH_READLINE=no

fail() { echo "$target: $*" >&2 && exit 1; }
foreign() { PATH=$tools/bin:$PATH MAKEFLAGS='' "$@"; }
build() { foreign make -s CARGO="cargo -q" WERROR=-Werror TARGET="$target" BUILD="$out" CARGO_TARGET_DIR="$rust_out" "$@"; }
run_tests() { TECLA_BUILD=$out/run cargo test -q --locked "$@"; }
promised() { sed -n 's/^    \([a-z][A-Za-z_]*\);$/\1/p' libtecla.map | sort; }
do_not_optimise() { export CARGO_PROFILE_RELEASE_{OPT_LEVEL=0,LTO=off}; }
hurry() { do_not_optimise && export CPPFLAGS="-DQUICK -DUNOPTIMISED"; }
# Debian has no standard library for these targets. Giving one backtraces would take most of the time.
build_std() {
  export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind CARGO_UNSTABLE_BUILD_STD_FEATURES=panic-unwind CARGO_INCREMENTAL=0
}

# Makes $out/run look like a build for this machine, in which each program is started by RUNNER.
dress_up() {
  local runner=$1 program
  rm -rf "$out/run" && mkdir -p "$out"/run/{ctests,debian/programs/usr/bin,debian/programs-lib}
  cp -P "$out"/libtecla.* "$out/run"
  for program in "$out"/ctests/*; do start_by "$runner" "$program" "$out/run/ctests/${program##*/}"; done
  cp "$TECLA_BUILD/ctests/launch" "$out/run/ctests"
}
start_by() { printf '#!/bin/sh\nexec %s "%s" "$@"\n' "$1" "$2" >"$3" && chmod +x "$3"; }

# check_debian ARCHITECTURE GNU-TRIPLE RUNNER SEEDS
check_debian() {
  local root=$tools/$1/root
  build test-programs
  dress_up "$3"
  ln -s "$tools/$1/reference/usr/lib/$2" "$out/run/debian/reference-lib"
  ln -s "$root/usr/share" "$out/run/debian/programs/usr"
  start_by "$3" "$root/usr/bin/maude" "$out/run/debian/programs/usr/bin/maude"
  # The skipped test reads the symbols of the programs, which are now scripts.
  run_tests --test suite -- c_programs:: --skip every_function
  # Under qemu, Debian's 32-bit libtecla cannot read a directory on ext4, whose offsets have 64 bits.
  TMPDIR=/dev/shm TECLA_SEEDS=$4 run_tests --test compat -- key_scripts:: maude_edits all_81_functions
  build deb >/dev/null
  dpkg-deb --contents "$out"/deb/libtecla1_*_"$1".deb | grep "usr/lib/$2/libtecla.so.1 " >/dev/null || fail "a wrong package"
}

case $target in
aarch64-unknown-linux-gnu)
  WITH_READLINE=yes
  check_debian arm64 aarch64-linux-gnu "qemu-aarch64-static -L $tools/arm64/root" $emulated_seeds
  TECLA_BUILD=$out cargo test -q --locked --test suite -- readline_exports::
  ;;
armv7-unknown-linux-gnueabihf)
  check_debian armhf arm-linux-gnueabihf "qemu-arm-static -L $tools/armhf/root" $emulated_seeds
  ;;
i686-unknown-linux-gnu)
  [ -z "${QUICK:-}" ] || hurry
  root=$tools/i386/root
  runner="$root/lib/ld-linux.so.2 --library-path \"\$LD_LIBRARY_PATH:$root/lib/i386-linux-gnu:$root/usr/lib/i386-linux-gnu\""
  check_debian i386 i386-linux-gnu "$runner" 100
  # Where the compiler's own time_t has 64 bits, as on Debian 13's armhf.
  out=$out/time64 rust_out=$rust_out-time64
  do_not_optimise
  build CPPFLAGS="-D_TIME_BITS=64 -D_FILE_OFFSET_BITS=64 -DOLD_HEADER" "$out/ctests/times"
  LD_LIBRARY_PATH=$out sh -c "$runner $out/ctests/times"
  build WITH_READLINE=yes CPPFLAGS="-D_TIME_BITS=64 -D_FILE_OFFSET_BITS=64 -DOLD_HEADER" "$out/tecla/libreadline.so.8"
  ;;
x86_64-unknown-linux-musl)
  build_std
  # As Alpine builds Rust, so that the C compiler supplies the start-up files.
  export RUSTFLAGS="-C target-feature=-crt-static"
  programs=$(basename -s .c ctests/*.c | grep -vx 'launch\|historian\|foreign\|calls\|editor')
  # These programs are run, and what they find out about the stack holds only for a library built as it is released.
  [ -z "${QUICK:-}" ] || hurry
  # zig compiles musl once for each set of flags, so these match what rustc links with.
  flags="-O2 -s -fPIE -pie"
  # shellcheck disable=SC2046,SC2086
  build CC=musl-cc CFLAGS="$flags" LD=ld OBJCOPY=objcopy AR=ar all $(printf "$out/ctests/%s_static " $programs)
  for program in $programs; do
    readelf -l "$out/ctests/${program}_static" | grep INTERP && fail "$program is not static"
    env -i LANG=C.UTF-8 TZ=UTC TERM=xterm "$out/ctests/${program}_static" | { grep -v '^ok ' || true; }
  done
  ;;
aarch64-apple-darwin)
  build_std && do_not_optimise
  export SDKROOT=$tools/macos CARGO_PROFILE_RELEASE_STRIP=false
  build CC=macos-cc install DESTDIR="$out/staged" PREFIX=/opt/tecla test-programs
  foreign macos-cc -o "$out/shell" examples/shell.c -Iinclude -L"$out/staged/opt/tecla/lib" -ltecla
  foreign llvm-objdump --macho --dylibs-used "$out/shell" | grep "/opt/tecla/lib/libtecla.1.dylib (compatibility version 1.0.0" >/dev/null ||
    fail "a wrong install name"
  foreign llvm-objdump --macho --exports-trie "$out/libtecla.1.dylib" | sed -n 's/^0x[0-9A-F]* *_//p' | sort | diff <(promised) -
  ;;
x86_64-unknown-freebsd)
  build_std && do_not_optimise
  build CC=freebsd-cc install DESTDIR="$out/staged" test-programs
  readelf -d "$out/examples/shell" | grep -F '[libtecla.so.1]' >/dev/null || fail "a wrong soname"
  nm -D --defined-only "$out/libtecla.so.1" | awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' | sort | diff <(promised) -
  ;;
*)
  build_std && do_not_optimise
  # Nothing is linked, so any C compiler will do for the files in C.
  TARGET_CC=cc TARGET_AR=ar foreign cargo clippy -q --locked --workspace --target "$target" --target-dir "$rust_out" -- -D warnings
  ;;
esac
echo "$target: passed in $SECONDS s"
