name: Test
on: [push, pull_request]
permissions:
  contents: read
env:
  # Pinned, so that a new lint turns nothing red. Raise it on purpose.
  RUSTUP_TOOLCHAIN: 1.95.0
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
      - uses: actions/checkout@v6
      - run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile default
      - run: cargo lab-run
      - run: cargo lab-check
      - run: cargo test -p huffman-lab-tests
      - run: cargo test -p huffman-lab-staff --test grading -- --include-ignored starter::the_starter starter::slow_a_student_gets

  everything:
    runs-on: ubuntu-latest
    timeout-minutes: 50
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install ${{ env.RUSTUP_TOOLCHAIN }} --profile default
      - run: bash .ci/run
