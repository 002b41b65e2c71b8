#!/bin/sh
# Prints the notices of what is linked into the libraries and enhance. Standard input has a crate's name and version on
# each line, and the argument is the directory where Cargo has noted each crate's sources.
set -eu
cat <<'END'
The libraries and enhance contain the following software, under these terms.

== The Rust standard library ==

Copyright (c) The Rust Project Contributors, and the authors of addr2line,
adler2, gimli, hashbrown, libc, memchr, miniz_oxide, object and rustc-demangle,
which it includes. All are available under the MIT licence:

END
sed -n '/^Permission is hereby granted/,$p' LICENSE
LC_ALL=C sort -u | while read -r name version _; do
  case $name in '' | tecla | tecla-core | tecla-readline | enhance) continue ;; esac
  sources=$(cat "$1/$(echo "$name" | tr - _)"-*.d | tr ' ' '\n' | grep -E "/$name(-${version#v})?/(src/)?lib\.rs\$" | head -n 1)
  sources=${sources%/lib.rs}
  printf '\n== %s %s ==\n\n' "$name" "${version#v}"
  # Where there is a choice, we take the MIT licence. A distribution's crate may keep its text elsewhere.
  for file in LICENSE-MIT LICENSE LICENSE.txt Cargo.toml; do
    file=${sources%/src}/$file
    [ -f "$file" ] && break
  done
  case $file in
    *.toml) grep -E '^(license|repository) = ' "$file" ;;
    *) cat "$file" ;;
  esac
done
