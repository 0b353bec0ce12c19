#!/usr/bin/env bash
# Inside the tree of tools/newest-r.sh: installs the checkout if it has changed. It builds a copy,
# so that its objects never meet those of the machine's own compiler.
set -euo pipefail
copy=.build/source

sources() {
  find "$@" -ignore_readdir_race -type f ! -name '*.o' ! -name '*.so' | sort
}

fingerprint() {
  { R --version; sources "$@" | xargs -d '\n' cksum; } | cksum
}

parts=(DESCRIPTION NAMESPACE R data inst man src)
whole=$(fingerprint "${parts[@]}")
core=$(fingerprint src)
if grep -qsxF "$whole" $copy/installed; then exit 0; fi

if grep -qsxF "$core" $copy/compiled; then
  find $copy -mindepth 1 -maxdepth 1 ! -name src -exec rm -r {} +
else
  rm -rf $copy
fi
mkdir -p $copy
sources "${parts[@]}" | xargs -d '\n' cp --parents --update --target-directory=$copy
if ! MAKEFLAGS=-j2 R CMD INSTALL --library=.build/library $copy > .build/install.log 2>&1; then
  cat .build/install.log >&2
  exit 1
fi
echo "$core" > $copy/compiled
echo "$whole" > $copy/installed
