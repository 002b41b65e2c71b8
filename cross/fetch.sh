#!/bin/sh
# Gets the toolchains for `make cross` on Debian 12. The C compilers and qemu are installed; all the
# rest is unpacked in the directory given, so the system gains no foreign architecture.
set -eu
rm -rf "$1" && mkdir -p "$1"
cd "$1"
here=$PWD

as_root=$([ "$(id -u)" = 0 ] || echo sudo)
$as_root apt-get update -qq
DEBIAN_FRONTEND=noninteractive $as_root apt-get install -qq --no-install-recommends --no-upgrade \
  gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross \
  gcc-i686-linux-gnu libc6-dev-i386-cross qemu-user-static python3-pip dpkg-dev \
  libcurl4 libgit2-1.5 libsqlite3-0 libedit2 libffi8 libxml2 libz3-4 >/dev/null

# apt for one architecture, with lists of its own and nothing installed.
apt_for() {
  state=$here/apt/$1
  mkdir -p "$state/lists/partial" "$state/archives/partial" && touch "$state/status"
  architecture=$1
  shift
  apt-get -qq -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" -o Dir::State::Lists="$state/lists" \
    -o Dir::State::status="$state/status" -o Dir::Cache="$state" -o Debug::NoLocking=1 -o APT::Sandbox::User="$(id -un)" "$@"
}

# unpack DIRECTORY PACKAGE...
unpack() {
  into=$1
  shift
  for package; do dpkg -x "$package" "$into" && rm "$package"; done
}

# Debian's newer Rust, which unlike rustup's has foreign standard libraries in the same archive.
runtime=$(apt-cache depends libstd-rust-web-dev | awk '/Depends: libstd/ { print $2; exit }')
llvm=$(apt-cache depends "$runtime" | awk '/Depends: libllvm/ { print $2; exit }')
version=${llvm#libllvm}
apt-get -qq -o APT::Sandbox::User="$(id -un)" download rustc-web cargo-web rust-web-clippy rust-web-src libstd-rust-web-dev "$runtime" "$llvm" \
  "clang-$version" "libclang-cpp$version" "libclang-common-$version-dev" "lld-$version" "llvm-$version"
unpack rust ./*.deb

for architecture in arm64 armhf i386; do
  apt_for $architecture update
  apt_for $architecture download libstd-rust-web-dev && unpack rust ./*.deb
  apt_for $architecture install --yes --download-only --no-install-recommends maude
  mkdir -p $architecture
  unpack "$architecture/reference" "$state"/archives/libtecla1_*.deb
  unpack "$architecture/root" "$state"/archives/*.deb
  # A link that is absolute would lead out of the tree.
  find "$architecture/root" -type l -lname '/*' -exec sh -c 'ln -sfn "$0$(readlink "$1")" "$1"' "$here/$architecture/root" {} \;
done

# Debian testing's glibc, whose stdio differs from this system's.
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' | grep -v security | grep debian | head -n 1)
echo "deb $mirror testing main" >testing.list
from_testing() { apt_for amd64 -o Dir::Etc::SourceList="$here/testing.list" -o Dir::Etc::SourceParts=/dev/null "$@"; }
from_testing update
from_testing download libc6 libgcc-s1 && unpack testing ./*.deb
rm -rf apt testing.list

python3 -m pip install --quiet --disable-pip-version-check --root-user-action=ignore --target zig 'ziglang==0.15.*'

# wrapper NAME PROGRAM FIRST-ARGUMENTS LAST-ARGUMENTS
wrapper() {
  printf '#!/bin/sh\nLD_LIBRARY_PATH="%s" exec "%s" %s "$@" %s\n' "$here/rust/usr/lib/x86_64-linux-gnu" "$here/$2" "${3:-}" "${4:-}" >"bin/$1"
  chmod +x "bin/$1"
}
mkdir -p bin macos/usr/lib
for tool in cargo rustc cargo-clippy; do wrapper $tool rust/usr/bin/$tool; done
# Rust names these parts of FreeBSD, which zig lacks and we do not use.
mkdir freebsd && for library in kvm memstat procstat devstat; do cc -shared -nostdlib -x c /dev/null -o freebsd/lib$library.so; done
# The target comes last, to outrank the one that Cargo's builds add in a spelling that zig lacks.
wrapper freebsd-cc zig/ziglang/zig "cc -L'$here/freebsd'" "-target x86_64-freebsd -lunwind"
wrapper musl-cc zig/ziglang/zig cc "-target x86_64-linux-musl -lunwind"
# zig's own linker lacks some flags of Apple's, so it gives only the headers and the list of symbols.
ln -s "$here/zig/ziglang/lib/libc/include/any-macos-any" macos/usr/include
for library in System c m pthread iconv; do ln -s "$here/zig/ziglang/lib/libc/darwin/libSystem.tbd" macos/usr/lib/lib$library.tbd; done
wrapper macos-cc "rust/usr/lib/llvm-$version/bin/clang" "-target arm64-apple-macos11 -isysroot '$here/macos' -fuse-ld=lld -Qunused-arguments"
wrapper llvm-objdump "rust/usr/lib/llvm-$version/bin/llvm-objdump"
