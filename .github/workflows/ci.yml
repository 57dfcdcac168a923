name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tox:
    name: ${{ matrix.env }} on ${{ matrix.os || 'ubuntu-latest' }}
    runs-on: ${{ matrix.os || 'ubuntu-latest' }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { env: py311, python: "3.11" }
          - { env: py312, python: "3.12" }
          - { env: py313, python: "3.13" }
          - { env: py314, python: "3.14" }
          - { env: oldest, python: "3.11" }
          - { env: newest, python: "3.14" }
          - { env: required, python: "3.12" }
          - { env: required, python: "3.12", os: macos-latest } # NEON
          - { env: lint, python: "3.12" }
          - { env: types, python: "3.12" }
          - { env: build_docs, python: "3.12" }
          - { env: coverage, python: "3.12" }
          - { env: package, python: "3.12" }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: python -m pip install tox
      - run: tox -e ${{ matrix.env }}
