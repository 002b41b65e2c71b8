#!/bin/sh
# Installs our packages in a scratch Debian 12, upgrades that to 13, and builds and installs them there. The argument
# is a directory whose `first` is a tree that has been built. It needs debootstrap, lintian and root or sudo.
set -eu
cd "$1/first"
root=$1/debian
as_root=$([ "$(id -u)" = 0 ] || echo sudo)
trap '$as_root rm -rf "$root"' EXIT

quietly() {
  "$@" >"$root.log" 2>&1 || { cat "$root.log" >&2 && echo "FAILED: $*" >&2 && exit 1; }
}

inside() {
  quietly $as_root env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive chroot "$root" sh -ec "$1"
}

# maude_loads WHOSE PACKAGE: only ours has that version node.
maude_loads() {
  inside "library=\$(ldd /usr/bin/maude | awk '/libtecla/ { print \$3 }')
    dpkg-query -W -f='\${Status}\n' $2 | grep 'ok installed'
    echo 'red 6 * 7 .' | maude | grep 'NzNat: 42'
    for file in \$library /usr/include/libtecla.h; do
      [ \$(grep -qi tecla_rs_ \$file && echo ours || echo debians) = $1 ]
    done
    dpkg --verify $2"
  echo "$3: maude loads $1, from $2"
}

# Only a program that is pointed at our libreadline loads it.
bc_loads_ours_when_asked() {
  inside "ldd /usr/bin/bc | grep libreadline.so.8 | grep -v tecla
    export LD_LIBRARY_PATH=\$(dirname \$(dpkg -L libtecla-readline | grep libreadline.so.8))
    ldd /usr/bin/bc | grep tecla/libreadline.so.8
    echo '6 * 7' | bc | grep -x 42"
  echo "$1: bc loads our libreadline only when asked"
}

quietly make deb
quietly lintian --fail-on error build/deb/*.deb
# The mirror that this system uses.
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' | grep -v security | grep debian | head -n 1)
quietly $as_root debootstrap --variant=minbase --exclude=e2fsprogs,tzdata bookworm "$root" "$mirror"
$as_root cp /etc/hosts "$root/etc"
$as_root mkdir "$root/source" "$root/for-12"
tar -c --format=posix --exclude=./target --exclude=./vendor . | $as_root tar -x -C "$root/source"
$as_root cp -a --parents target/release/built-whole target/release/libtecla.a target/release/libtecla_readline.a "$root/source"
$as_root cp build/deb/*.deb "$root/for-12"
install="apt-get install -y --no-install-recommends"
inside "echo force-unsafe-io >/etc/dpkg/dpkg.cfg.d/quick; apt-get update; $install bc maude libtecla-dev"
maude_loads debians libtecla1 "Debian 12"
inside "$install /for-12/*.deb"
maude_loads ours libtecla1 "Debian 12"
bc_loads_ours_when_asked "Debian 12"

inside "sed -i s/bookworm/trixie/ /etc/apt/sources.list; apt-get update; apt-get dist-upgrade -y --no-install-recommends
  grep -q trixie /etc/os-release; dpkg-query -W -f='\${Depends}' maude | grep libtecla1t64"
maude_loads ours libtecla1 "upgraded to 13"

inside "$install --allow-downgrades libtecla1t64/trixie libtecla-dev/trixie libtecla-tools- libtecla-readline-dev- make dpkg-dev"
maude_loads debians libtecla1t64 "Debian 13"
inside "cd /source; make deb CARGO=false STRIP=strip; $install ./build/deb/*.deb"
maude_loads ours libtecla1t64 "Debian 13"
bc_loads_ours_when_asked "Debian 13"
