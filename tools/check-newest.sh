#!/usr/bin/env bash
# Usage: check-newest.sh TARBALL. On the newest R: R CMD check, every test, and the same depths of
# real data as this machine's R prints.
set -euo pipefail
cd "$(dirname "$0")/.."

# Only a tree that cannot be made is a reason to skip, and newest-r.sh has then said so.
tools/newest-r.sh Rscript -e 'R.version.string' || exit $(($? == 77 ? 0 : $?))

# The check would run only the quick tests, so they are left to the full run. mrfDepth is absent.
cp "$1" .build/newest/
tools/newest-r.sh env _R_CHECK_FORCE_SUGGESTS_=false Rscript tools/check.R --no-tests "$1"
tools/newest-r.sh Rscript tools/test.R

{
  echo 'pdf(NULL)'
  cat tools/demo.R
  awk '/^```r$/ { inside = 1; next } inside && /^```$/ { exit } inside' README.md
} > .build/newest/depths.R
LC_ALL=C.UTF-8 Rscript .build/newest/depths.R > .build/depths.txt
tools/newest-r.sh Rscript .build/depths.R | diff -u .build/depths.txt -
echo "The demo and the README's example print the same on both versions of R."
