#!/usr/bin/env bash
# Runs a command with this checkout installed on the newest R, which is Debian unstable's:
#
#   tools/newest-r.sh Rscript tools/test.R glm
#
# Needs root on Debian. The tree is made once and shared by all checkouts. The command sees /tmp and
# the checkout at their usual paths, with .build/newest in the place of .build.
# Exits with 77, and runs nothing, if no tree can be made.
set -euo pipefail
cd "$(dirname "$0")/.."
cache=${XDG_CACHE_HOME:-$HOME/.cache}/tukeyfy
tree=$cache/unstable
log=$cache/unstable.log

skip() {
  echo "SKIPPED: the newest R, as $1" >&2
  exit 77
}

debian_mirror() {
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

bootstrap() {
  apt-get update -qq || return
  command -v debootstrap || apt-get install -y -qq -o DPkg::Lock::Timeout=600 debootstrap || return
  local mirror
  mirror=$(debian_mirror)
  [ -n "$mirror" ] || { echo "apt knows no Debian mirror."; return 1; }
  rm -rf --one-file-system "$tree"
  unshare --mount debootstrap --variant=minbase unstable "$tree" "$mirror" &&
    touch "$tree/bootstrapped"
}

# The mounts are private to the command, and end with it.
in_tree() {
  mkdir -p "$tree$PWD" .build/newest/library
  unshare --mount bash -ec '
    for folder in /proc /dev /tmp "$PWD"; do mount --rbind "$folder" "$0$folder"; done
    mount --bind .build/newest "$0$PWD/.build"
    exec chroot "$0" env --chdir="$PWD" -u LC_ALL -u TMPDIR -u R_HOME -u R_MAKEVARS_USER \
      PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 CURL_CA_BUNDLE=/etc/machine.crt \
      R_LIBS="$PWD/.build/library" "$@"
  ' "$tree" "$@"
}

provide() {
  [ -e "$tree/bootstrapped" ] || bootstrap || return
  # The tree reaches the mirror as the machine does, and trusts it on the same terms.
  cp -L /etc/resolv.conf /etc/hosts "$tree/etc/"
  apt-config dump Acquire::http Acquire::https Acquire::Check-Date Acquire::Check-Valid-Until \
    > "$tree/etc/apt/apt.conf.d/90machine"
  cp -L /etc/ssl/certs/ca-certificates.crt "$tree/etc/machine.crt"
  in_tree tools/newest-r/provide.sh
}

[ $# -gt 0 ] || { echo "Usage: $0 COMMAND..." >&2; exit 2; }
command -v apt-get > /dev/null || skip "this is not Debian."
unshare --mount true 2> /dev/null || skip "it needs root, to mount."

# One mark for each list of suggested packages that the tree is known to hold.
mark=$tree/provided-$(sed -n '/^Suggests:/,/^[^ ]/p' DESCRIPTION | cksum | cut -d ' ' -f 1)
if [ ! -e "$mark" ]; then
  mkdir -p "$cache"
  echo "Preparing $tree. The log is $log." >&2
  (
    flock 9
    [ -e "$mark" ] || { provide > "$log" 2>&1 < /dev/null 9>&- && touch "$mark"; } || tail "$log" >&2
  ) 9> "$cache/lock"
  [ -e "$mark" ] || skip "its tree could not be prepared."
fi

in_tree flock .build/lock tools/newest-r/install.sh
in_tree "$@"
