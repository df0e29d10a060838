# Runs tests/grafana against the stack of docker-compose.yaml.
name: Grafana

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  e2e:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        grafana: [13.2.0, 12.4.2]
    env:
      GRAFANA_TAG: ${{ matrix.grafana }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          cache: npm
      - run: npm ci --ignore-scripts
      - run: npm run build -- plugin explore sender
      - run: npx playwright install --with-deps chromium
      - name: Start the stack
        run: |
          docker compose up --detach --wait
          curl --fail --silent --retry 60 --retry-delay 2 --retry-all-errors http://127.0.0.1:3000/api/health
      - run: npm run test:grafana
      - run: docker compose logs --no-color
        if: failure()
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: test-results-${{ matrix.grafana }}
          path: test-results
