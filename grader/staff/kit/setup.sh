#!/usr/bin/env bash
# Gradescope runs this once, with network, to build the image.
set -euo pipefail
source=$(cd "$(dirname "$0")" && pwd)
[ -d "$source/kit" ] || source=/autograder/source

if ! command -v cc >/dev/null || ! command -v make >/dev/null || ! command -v curl >/dev/null; then
  apt-get update
  apt-get install -y --no-install-recommends build-essential ca-certificates curl python3
fi
# Under /opt, because the unprivileged user who compiles student code must read it.
if ! command -v cargo >/dev/null; then
  export RUSTUP_HOME=/opt/rust/rustup CARGO_HOME=/opt/rust/cargo PATH=/opt/rust/cargo/bin:$PATH
  curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs |
    sh -s -- -y --no-modify-path --profile minimal -c clippy -c rustfmt \
      --default-toolchain "$(cat "$source/rust-version")"
fi

# Scoring the reference compiles every dependency now, and proves the image.
cd "$source/kit"
cargo lab-score --seed "$(cat ../seed)" .
