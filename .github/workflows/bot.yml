# Every trigger runs the default branch's code. The pull request's files are only read, through the API.
name: Bot
on: # zizmor: ignore[dangerous-triggers] nothing of the pull request or the triggering run is checked out or run
  push:
    branches: [main, master]
  workflow_run:
    workflows: [Check]
    # The bot uses nothing of that run, so it does not wait for its end. Unlike "requested", this follows a re-run too.
    types: [in_progress]
  issue_comment:
    types: [created]
permissions: {}
jobs:
  check:
    name: Check the entries
    if: >-
      github.event.workflow_run.event == 'pull_request' ||
      (github.event.issue.pull_request && startsWith(github.event.comment.body, '/recheck'))
    runs-on: ubuntu-latest
    timeout-minutes: 50
    permissions: # This job downloads strangers' links, so it may write nothing.
      contents: read
      issues: read # to see who submitted a collection through the form
      pull-requests: read # to find the pull request
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      # Status 1 is a finished check that found errors.
      - run: feedstock bot check --out "$RUNNER_TEMP/report.json" || [ $? -eq 1 ]
        timeout-minutes: 45
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        if: ${{ !cancelled() }}
        with:
          name: report
          path: ${{ runner.temp }}/report.json
          if-no-files-found: ignore
          overwrite: true
          retention-days: 7
  comment:
    name: Comment
    needs: check
    if: ${{ !cancelled() && needs.check.result != 'skipped' }}
    runs-on: ubuntu-latest
    timeout-minutes: 75
    permissions:
      contents: read
      checks: write # the check run
      issues: write # to create a label that does not exist yet
      pull-requests: write # the comment, the label and the suggestions
      statuses: write # the status that a merge requires
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      # Without a report, the next step says that the check broke down.
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        continue-on-error: true
        with:
          name: report
          path: ${{ runner.temp }}
      - run: feedstock bot comment --report "$RUNNER_TEMP/report.json" --require-status
        env:
          GITHUB_TOKEN: ${{ github.token }}
  # A merge can put other pull requests in conflict, and GitHub starts no run on those.
  conflicts:
    name: Report new conflicts
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    timeout-minutes: 75
    permissions:
      contents: read
      checks: write # the check run
      issues: write # to create a label that does not exist yet
      pull-requests: write # the comment and the label
      statuses: write # the status that a merge requires
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      - run: feedstock bot conflicts
        env:
          GITHUB_TOKEN: ${{ github.token }}
