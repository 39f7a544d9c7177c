name: Link watch
on:
  schedule:
    - cron: "23 5 * * 1"
  workflow_dispatch:
permissions: {}
concurrency:
  group: links
  cancel-in-progress: false
jobs:
  try:
    name: Try every link
    runs-on: ubuntu-latest
    timeout-minutes: 60
    permissions: # This job downloads strangers' links, so it may write nothing.
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      # Status 1 is a finished run that found something.
      - run: feedstock links --out "$RUNNER_TEMP/links.json" || [ $? -eq 1 ]
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: links
          path: ${{ runner.temp }}/links.json
          if-no-files-found: error
          overwrite: true
          retention-days: 7
  track:
    name: Update the issue
    needs: try
    runs-on: ubuntu-latest
    timeout-minutes: 75
    permissions:
      contents: read
      issues: write # the tracking issue
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: links
          path: ${{ runner.temp }}
      - run: feedstock links --report "$RUNNER_TEMP/links.json"
        env:
          GITHUB_TOKEN: ${{ github.token }}
