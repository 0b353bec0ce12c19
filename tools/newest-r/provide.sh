#!/usr/bin/env bash
# Inside the tree of tools/newest-r.sh: installs R, and what DESCRIPTION suggests.
set -euo pipefail
export DEBIAN_FRONTEND=noninteractive R_LIBS=/usr/local/lib/R/site-library

# No service may start from here, and nothing here is worth waiting for the disk.
printf '#!/bin/sh\nexit 101\n' | install /dev/stdin /usr/sbin/policy-rc.d
echo force-unsafe-io > /etc/dpkg/dpkg.cfg.d/unsafe-io
dpkg --configure --pending

apt-get update -qq
apt-get install -y -qq --no-install-recommends \
  r-base-dev r-recommended libopenblas0-pthread pandoc qpdf tzdata
tools/install-deps.sh newest
apt-get clean
