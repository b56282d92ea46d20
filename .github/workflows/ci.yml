name: CI
on:
  push: { branches: [main] }
  pull_request:
  merge_group:
permissions: { contents: read }

jobs:
  ci:
    runs-on: ubuntu-latest
    strategy:
      matrix: { node: [20, 22, 24] }
    steps:
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
      - uses: actions/setup-node@249970729cb0ef3589644e2896645e5dc5ba9c38 # v6.5.0
        with: { node-version: "${{ matrix.node }}", cache: npm }
      - run: bash .ci/run

  # The first commands of the README, on the other systems.
  demo:
    strategy:
      matrix: { os: [macos-latest, windows-latest] }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
      - uses: actions/setup-node@249970729cb0ef3589644e2896645e5dc5ba9c38 # v6.5.0
        with: { node-version: 22, cache: npm }
      - run: npm ci
      - run: npm run demo

  # npm 12 runs no dependency's scripts, and fetches from git only when told to.
  install:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
      - uses: actions/setup-node@249970729cb0ef3589644e2896645e5dc5ba9c38 # v6.5.0
        with: { node-version: 24, cache: npm }
      - run: npm install --global npm@12
      - run: npm ci
      - run: node scripts/check-package.js tarball git
        env: { CC: "false", CXX: "false" }
