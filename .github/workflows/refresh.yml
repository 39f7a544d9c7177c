# Opens a pull request for each source that has changed, and never merges.
# This is a file of its own, since GitHub disables a scheduled workflow whole after 60 quiet days.
name: Refresh
on:
  schedule:
    - cron: "41 4 2 * *"
  workflow_dispatch:
permissions: {}
concurrency:
  group: refresh
  cancel-in-progress: false
jobs:
  fetch:
    name: Fetch every source
    # Run by hand on another branch, it would propose that branch's files.
    if: github.event_name == 'schedule' || github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    runs-on: ubuntu-latest
    timeout-minutes: 300
    permissions: # This job downloads strangers' files, so it may write nothing.
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      # Status 1 is a finished run in which a source failed.
      - run: feedstock refresh --out "$RUNNER_TEMP/refresh.json" || [ $? -eq 1 ]
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: refresh
          path: ${{ runner.temp }}/refresh.json
          if-no-files-found: error
          overwrite: true
          retention-days: 7
  propose:
    name: Open the pull requests
    needs: fetch
    runs-on: ubuntu-latest
    timeout-minutes: 75
    permissions:
      contents: write # the branches
      issues: write # the issue about sources that failed
      pull-requests: write # the pull requests
    outputs:
      pulls: ${{ steps.propose.outputs.pulls }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: refresh
          path: ${{ runner.temp }}
      - id: propose
        run: feedstock refresh --propose "$RUNNER_TEMP/refresh.json" >> "$GITHUB_OUTPUT"
        env:
          GITHUB_TOKEN: ${{ github.token }}
  # The runs of a pull request that a workflow opened wait for approval, so the two jobs of bot.yml follow here.
  check-pulls:
    name: Check the pull requests
    needs: propose
    if: ${{ !cancelled() && needs.propose.outputs.pulls }}
    runs-on: ubuntu-latest
    timeout-minutes: 300
    permissions: # This job reads strangers' files, so it may write nothing.
      contents: read
      issues: read # to find who submitted a collection
      pull-requests: read # to find the pull requests
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      # A check that breaks down leaves a report that says so.
      - run: |
          for pull in $PULLS; do
            feedstock bot check --pr "$pull" --out "$RUNNER_TEMP/reports/$pull.json" || true
          done
        env:
          GITHUB_TOKEN: ${{ github.token }}
          PULLS: ${{ needs.propose.outputs.pulls }}
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        if: ${{ !cancelled() }}
        with:
          name: reports
          path: ${{ runner.temp }}/reports
          if-no-files-found: error
          overwrite: true
          retention-days: 7
  comment-pulls:
    name: Comment on the pull requests
    needs: [propose, check-pulls]
    if: ${{ !cancelled() && needs.check-pulls.result != 'skipped' }}
    runs-on: ubuntu-latest
    timeout-minutes: 75
    permissions:
      contents: read
      checks: write # the check runs
      issues: write # to create a label that does not exist yet
      pull-requests: write # the comments and the labels
      statuses: write # the commit statuses
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: reports
          path: ${{ runner.temp }}/reports
      - run: |
          status=0
          for pull in $PULLS; do
            feedstock bot comment --pr "$pull" --report "$RUNNER_TEMP/reports/$pull.json" --require-status || status=1
          done
          exit "$status"
        env:
          GITHUB_TOKEN: ${{ github.token }}
          PULLS: ${{ needs.propose.outputs.pulls }}
