name: Newest tools

# The lock files hide a release that breaks us. See docs/internals/other-tools.md for what may break.
on:
  schedule:
    - cron: '17 5 * * 1'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  newest:
    strategy:
      fail-fast: false
      matrix:
        script: [test, 'test:slow', 'test:browser']
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: latest
      - run: npm run upgrade-tools
      - run: CHROMIUM="$(command -v chromium || command -v google-chrome)" npm run ${{ matrix.script }}
