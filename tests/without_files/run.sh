#!/bin/sh
# Builds and installs the library without file actions, and then without the file system, and runs cases.c on each.
# The arguments are the directories for make's results and for Cargo's.
set -eu
build=$1 target=$2 stage=$1/stage
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

make_here() {
  $MAKE -s BUILD="$build" CARGO_TARGET_DIR="$target" DEBUG_INFO=no DESTDIR="$stage" PREFIX=/usr "$@"
}

isolated() {
  env -i PATH="$PATH" TERM=xterm LD_LIBRARY_PATH="$stage/usr/lib" "$@" </dev/null
}

# check VARIABLE MACRO: tests one build, and leaves in `named` the system calls in which it named a file.
check() {
  rm -rf "$stage"
  make_here "$1=no"
  make_here "$1=no" install >"$build/installing"
  grep -q 'libreadline and libhistory are left out' "$build/installing" || fail "no note says that libreadline is left out"
  [ ! -e "$stage/usr/lib/tecla" ] || fail "libreadline is installed"
  $CC -Wall -Wextra -Werror -D"$2" -I"$stage/usr/include" -o "$build/cases" tests/without_files/cases.c -L"$stage/usr/lib" -ltecla
  isolated "$build/cases"
  isolated strace -f -o "$build/trace" -e trace=%file,getdents64 "$build/cases" everything_that_could_name_a_file
  grep -q '"watch-ends"' "$build/trace" || fail "the trace is not whole"
  # fstat of a descriptor is traced as a call with an empty name.
  named=$(sed -n '/"watch-begins"/,/"watch-ends"/p' "$build/trace" | grep -v -e '"watch-' -e '"", .*AT_EMPTY_PATH' || true)
}

check WITH_FILE_ACTIONS HIDE_FILE_SYSTEM
for file in teclarc inputrc terminfo passwd locale history; do
  echo "$named" | grep -q $file || fail "the case does not make the library look for a $file file"
done
[ -x "$stage/usr/bin/enhance" ] || fail "enhance is not installed"

check WITH_FILE_SYSTEM WITHOUT_FILE_SYSTEM
[ -z "$named" ] || fail "files were named: $named"
[ ! -e "$stage/usr/bin/enhance" ] || fail "enhance is installed"
make_here install 2>&1 | grep -q 'was built --without-file-system' || fail "a plain make install did not refuse"
