#!/usr/bin/env bash
# Installs what is missing for one of: base (R and a compiler), clang, platforms, test, dev,
# benchmark, site, newest (inside the tree of newest-r.sh).
# Debian's built packages come first. R packages that it lacks are built into .build/library.
set -euo pipefail
cd "$(dirname "$0")/.."
need=$1
mkdir -p .build/library

apt_install() {
  if [ $# -eq 0 ] || ! command -v apt-get > /dev/null; then return; fi
  local sudo=() known=() package
  [ "$(id -u)" -eq 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  for package in "$@"; do
    if apt-cache show "$package" > /dev/null 2>&1; then known+=("$package"); fi
  done
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq -o DPkg::Lock::Timeout=600 --no-install-recommends "${known[@]}"
}

# Each entry is command:package.
tools=(R:r-base-dev gcc:r-base-dev gfortran:r-base-dev)
if [ "$need" = dev ] || [ "$need" = site ]; then
  tools+=(pandoc:pandoc qpdf:qpdf clang-format:clang-format clang-tidy:clang-tidy valgrind:valgrind)
fi
[ "$need" != clang ] || tools+=(clang:clang)
absent=()
if [ "$need" = platforms ]; then
  for package in gcc-mingw-w64-x86-64-posix wine wine64 qemu-user gcc-aarch64-linux-gnu \
    libc6-dev-arm64-cross gcc-i686-linux-gnu libc6-dev-i386-cross; do
    dpkg -s "$package" > /dev/null 2>&1 || absent+=("$package")
  done
fi
if [ "$need" = benchmark ] && ! ldconfig -p | grep libopenblas > /dev/null; then
  absent+=(libopenblas0-pthread)
fi
for tool in "${tools[@]}"; do
  command -v "${tool%:*}" > /dev/null || absent+=("${tool#*:}")
done
apt_install ${absent[@]+"${absent[@]}"}
command -v R > /dev/null || { echo "Install R 4.2 or later, with a C compiler." >&2; exit 1; }

case $need in base | clang | platforms) exit 0 ;; esac
read -ra debian <<< "$(Rscript tools/r-deps.R "$need" list)"
apt_install ${debian[@]+"${debian[@]}"}
Rscript tools/r-deps.R "$need" install
