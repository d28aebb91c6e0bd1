#!/usr/bin/env bash
# Gradescope runs this once, with network, to build the image.
set -euo pipefail
source=$(cd "$(dirname "$0")" && pwd)
[ -d "$source/kit" ] || source=/autograder/source

has() { for program; do command -v "$program" >/dev/null || return; done; }
if ! has cc c++ make curl perl python3 javac; then
  if has apt-get; then
    apt-get update
    apt-get install -y --no-install-recommends build-essential ca-certificates curl perl python3 default-jdk-headless
  elif has dnf; then
    # Rocky comes with curl-minimal, which asking for curl by name would conflict with.
    dnf install -y gcc gcc-c++ make ca-certificates /usr/bin/curl perl python3 java-devel
  else
    echo "This image has neither apt-get nor dnf. Choose Ubuntu 22.04 as the base image." >&2
    exit 1
  fi
fi
# Under /opt, because the unprivileged user who compiles student code must read it.
if ! has cargo; then
  export RUSTUP_HOME=/opt/rust/rustup CARGO_HOME=/opt/rust/cargo PATH=/opt/rust/cargo/bin:$PATH
  curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs |
    sh -s -- -y --no-modify-path --profile minimal -c clippy -c rustfmt \
      --default-toolchain "$(cat "$source/rust-version")"
fi

# Scoring the reference compiles every dependency now, and proves the image.
cd "$source/kit"
cargo lab-score --seed "$(cat ../seed)" .
