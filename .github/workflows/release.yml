# On a version tag: attaches the package to a release. It is the same for every platform.
name: Release
on:
  push: { tags: ["v*"] }
permissions: { contents: read }

jobs:
  package:
    runs-on: ubuntu-latest
    permissions: { contents: write }
    steps:
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
      - uses: actions/setup-node@249970729cb0ef3589644e2896645e5dc5ba9c38 # v6.5.0
        with: { node-version: 22 }
      - run: npm ci
      - run: node scripts/check-package.js tarball
      - run: npm pack
      - run: gh release create "$GITHUB_REF_NAME" plsql-review-*.tgz --generate-notes
        env: { GH_TOKEN: "${{ github.token }}" }
