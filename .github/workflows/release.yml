# A tag such as v1.2.0 makes a draft release with both plugins, their checksums and the npm package.
# The plugins are signed if the secret GRAFANA_ACCESS_POLICY_TOKEN is set. The variable GRAFANA_ROOT_URLS, a list with
# commas, makes the signature a private one for those servers.
name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  release:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: write
    env:
      CAN_SIGN: ${{ secrets.GRAFANA_ACCESS_POLICY_TOKEN != '' }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false

      - uses: actions/setup-node@v5
        with:
          node-version: 20
          package-manager-cache: false

      - name: Check that the tag is the package's version
        run: |
          version="v$(node -p "require('./package.json').version")"
          if [ "$version" != "$GITHUB_REF_NAME" ]; then
            echo "::error::The tag is $GITHUB_REF_NAME, but package.json says $version."
            exit 1
          fi

      - run: npm ci --ignore-scripts

      - run: .ci/run

      - name: Pack the npm package
        run: |
          mkdir -p release
          npm pack --pack-destination release

      - name: Sign the plugins
        if: env.CAN_SIGN == 'true'
        run: npm run sign -- --rootUrls "$ROOT_URLS"
        env:
          GRAFANA_ACCESS_POLICY_TOKEN: ${{ secrets.GRAFANA_ACCESS_POLICY_TOKEN }}
          ROOT_URLS: ${{ vars.GRAFANA_ROOT_URLS }}

      - run: npm run package

      - name: Draft the release
        run: gh release create "$GITHUB_REF_NAME" release/* --draft --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
