name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # Debian, because .ci/run installs Chromium with apt, and Ubuntu has it only as a snap.
    container: python:3.11-bookworm
    timeout-minutes: 45
    services:
      postgres:
        image: postgres:15
        env:
          POSTGRES_HOST_AUTH_METHOD: trust
        options: >-
          --health-cmd pg_isready
          --health-interval 5s
          --health-retries 20
    env:
      SERIALS_TEST_POSTGRESQL: postgresql://postgres@postgres/postgres
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
