#!/usr/bin/env bash
# Builds the core with tools/driver for each platform named, or for all, and runs it in an emulator.
# tools/install-deps.sh platforms installs what this needs.
set -euo pipefail
cd "$(dirname "$0")/.."

# Every folder but the one that sees R.
mapfile -t sources < <(find src tools/driver -name '*.c' ! -path 'src/glue/*')

# Usage: build PROGRAM COMPILER [FLAG...]
build() {
  local program=$1 objects=$1.objects
  shift
  rm -rf "$objects" && mkdir -p "$objects"
  printf '%s\n' "${sources[@]}" | sed "h; s|/|-|g; s|.*|-o $objects/&.o|; G" |
    xargs -P 2 -n 3 "$@" -O2 -fopenmp -Wall -Wextra -Werror -Isrc -Itools/driver -c
  "$@" -fopenmp -o "$program" "$objects"/*.o -lm
}

# Usage: run_linux ARCHITECTURE EMULATOR [OPTION...]
run_linux() {
  local target=$1-linux-gnu program=.build/platforms/$1
  shift
  # Without SSE, gcc warns of how vectors are passed, though only static functions take them.
  build "$program" "$target-gcc" -Wno-psabi
  QEMU_LD_PREFIX=/usr/$target timeout 600 "$@" -E "LD_LIBRARY_PATH=/usr/$target/lib" "$program"
}

# Debian's MinGW is patched to write no aligned moves. So some are planted after the kernels, where
# a plain gcc would have them, and none may be left in the object.
check_unaligned_moves() {
  local object=.build/platforms/planted.o
  $1-gcc-posix -O2 -Isrc -include kernels/avx2.c -xc -c -o $object - << 'END'
void planted(void) {
  __asm__("vmovaps %ymm0, 32(%rsp); vmovapd (%rsp,%rax,8), %ymm1; vmovdqa %ymm2, (%rsp)");
}
END
  $1-objdump -d $object > $object.s
  if grep -E 'vmov(ap[sd]|dqa).*ymm' $object.s; then
    echo "These moves need an alignment that the stack lacks." >&2
    return 1
  fi
}

run_windows() {
  local target=x86_64-w64-mingw32 program=.build/platforms/windows.exe
  # R's C library is UCRT. Debian's compiler and thread library expect the older MSVCRT.
  $target-gcc-posix -dumpspecs | sed s/-lmsvcrt/-lucrt/g > $program.specs
  build $program $target-gcc-posix -static -D_UCRT -specs=$program.specs \
    -Wl,--defsym,_setjmp=__intrinsic_setjmpex
  check_unaligned_moves $target
  # Wine's folder links to / and to the home folder, and R CMD build follows links as it copies the
  # checkout. So it must never lie inside one.
  home=$(mktemp -d)
  export WINEPREFIX=$home/wine WINEDEBUG=-all
  trap 'wineserver --wait; rm -rf "$home"' EXIT
  # No offer to fetch .NET or a browser, and no debugger to wait for after a crash.
  HOME=$home WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe=' timeout 600 wine $program |
    tee $program.log
  if grep -qw avx2 /proc/cpuinfo; then grep -q AVX2 $program.log; fi
}

mkdir -p .build/platforms
[ $# -gt 0 ] || set -- windows aarch64 i686 no-avx
for platform in "$@"; do
  echo "== $platform"
  case $platform in
    windows) run_windows ;;
    aarch64) run_linux aarch64 qemu-aarch64 ;;
    i686) run_linux i686 qemu-i386 ;;
    no-avx) run_linux x86_64 qemu-x86_64 -cpu Nehalem ;;
    *) echo "Unknown platform: $platform" >&2; exit 2 ;;
  esac
done
