#!/bin/sh
# Unpacks libtecla 1.6.3, and two programs that use it, from Debian. Nothing is installed.
set -eu
directory=$1
rm -rf "$directory"
mkdir -p "$directory/packages"
cd "$directory/packages"

# Whatever the programs need that this system lacks.
needed=$(apt-get install --simulate --no-install-recommends maude bladerf | awk '$1 == "Inst" { print $2 }')
# shellcheck disable=SC2086
apt-get download -qq libtecla1 libtecla-dev maude bladerf $needed

# The programs' libraries are kept apart from libtecla, so that either library can be chosen.
for package in *.deb; do
  case $package in
    libtecla*) dpkg -x "$package" ../reference ;;
    *) dpkg -x "$package" ../programs ;;
  esac
done
cd ..
ln -s "$(dirname "$(find reference -name libtecla.so.1)")" reference-lib
mkdir programs-lib
find "$PWD/programs" -name 'lib*.so.*' -exec ln -sf -t programs-lib {} +
