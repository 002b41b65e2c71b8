# From readelf's list of an archive's symbols, prints the names to export: every name that is defined for C, but for
# those of Rust's runtime and those that one of the objects hides.
$5 == "GLOBAL" && $NF ~ /^_?[a-z][A-Za-z0-9_]*$/ && $NF !~ /^rust_/ {
  if ($6 != "DEFAULT")
    hidden[$NF] = 1
  else if ($(NF - 1) != "UND")
    defined[$NF] = 1
}

END {
  for (name in defined)
    if (!(name in hidden))
      print name
}
