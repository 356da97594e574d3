name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        script: [.ci/run, scripts/check-installs]
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 45
    steps:
      - name: Install what the checkout and micromamba need
        run: apt-get update -q && apt-get install -q -y --no-install-recommends bzip2 ca-certificates git
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: Let git read the checkout, which belongs to another user than the container's
        run: git config --global --add safe.directory '*'
      - name: Install GNU Radio and CMake
        if: matrix.script == 'scripts/check-installs'
        run: apt-get install -q -y --no-install-recommends cmake make && EQNET_COMPILE=0 scripts/setup
      - run: ${{ matrix.script }}
