name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  run:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      # The compile-fail tests pin this version's messages.
      - run: rustup toolchain install 1.95.0 --profile minimal --component clippy,rustfmt --target wasm32-unknown-unknown && rustup default 1.95.0
      - run: .ci/run
      # Their data is not in the repository. CONTRIBUTING.md says how to run them.
      - run: echo "::notice::The conformance suites (JSON Schema Test Suite, SchemaStore) do not run in this workflow."
