name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    name: Test on ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            command: sudo apt-get update && sudo apt-get install --yes tree zsh fish && xvfb-run -a .ci/run
          - os: macos-latest
            command: brew install tree && .ci/run
          # The UI stage needs the embedded VS Code, and code-server does not support Windows.
          - os: windows-latest
            command: npm test -- lint types windows cli extension
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      # Prettier and the byte-for-byte tests need the line ends as they were committed.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 26
          cache: npm
      - run: ${{ matrix.command }}

  cli:
    name: Test the command on Debian 12
    runs-on: ubuntu-latest
    # It has tree 2.1.0, whose bytes are compared with ours as they are.
    container: node:26-bookworm
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v7
      - run: npm test -- cli

  package:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 26
          cache: npm
      - run: npm run package
      - uses: actions/upload-artifact@v7
        with:
          name: treescribe-vsix
          path: treescribe.vsix
          if-no-files-found: error
