name: Test
on: [push, pull_request]
permissions:
  contents: read
jobs:
  # What a student or a casual user does, on each of their systems.
  lab:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile default && rustup default stable
      - run: cargo lab-run
      - run: cargo lab-check
      - run: cargo test -p huffman-lab-tests
      - run: cargo test -p huffman-lab-staff "starter::"

  everything:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run
