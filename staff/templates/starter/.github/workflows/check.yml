name: Score
on: [push, workflow_dispatch]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
      # The version that the staff grade with, so that clippy says the same here.
      - run: rustup toolchain install {{rust}} --profile default && rustup default {{rust}}
      # This also writes the report to the job summary. It fails below full marks.
      - run: cargo lab-check
