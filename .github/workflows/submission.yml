# Answers the issue forms. Every job runs the default branch's code, and none that reads a stranger's file may write.
name: Submission
on: # zizmor: ignore[dangerous-triggers] nothing of the issue or the comment is checked out or run
  issues:
    types: [opened, edited, reopened]
  issue_comment:
    types: [created, edited, deleted]
permissions: {}
jobs:
  check:
    name: Check the submission
    if: >-
      !github.event.issue.pull_request && github.event.issue.state == 'open' &&
      (contains(github.event.issue.body, '### Gene set') || contains(github.event.issue.body, '### Collection t')) &&
      (github.event_name == 'issues' || github.event.action == 'edited' ||
      (startsWith(github.event.comment.body, '/') && !startsWith(github.event.comment.body, '/accept')) ||
      contains(github.event.comment.body, '/answer') || contains(github.event.comment.body, '/set') ||
      contains(github.event.comment.body, '/unset') || contains(github.event.comment.body, '/recheck'))
    runs-on: ubuntu-latest
    timeout-minutes: 50
    permissions: # This job downloads strangers' files, so it may write nothing.
      contents: read
      issues: read # the replies
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      # Status 1 is a finished check that found errors.
      - run: feedstock submission check --out "$RUNNER_TEMP/submission.json" || [ $? -eq 1 ]
        timeout-minutes: 45
        env:
          GITHUB_TOKEN: ${{ github.token }}
      # /accept commits from this artifact, so it is kept for as long as the repository allows.
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        if: ${{ !cancelled() }}
        with:
          name: submission
          path: ${{ runner.temp }}/submission.json
          if-no-files-found: ignore
          overwrite: true
  comment:
    name: Answer
    needs: check
    if: ${{ !cancelled() && needs.check.result != 'skipped' }}
    runs-on: ubuntu-latest
    timeout-minutes: 75
    permissions:
      contents: read
      issues: write # the comments
      pull-requests: read # to find who added a collection
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      # Without a record, the next step says that the check broke down.
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        continue-on-error: true
        with:
          name: submission
          path: ${{ runner.temp }}
      - run: feedstock submission comment --record "$RUNNER_TEMP/submission.json"
        env:
          GITHUB_TOKEN: ${{ github.token }}
  locate:
    name: See who accepts what
    if: >-
      !github.event.issue.pull_request && github.event.action == 'created' &&
      startsWith(github.event.comment.body, '/accept')
    runs-on: ubuntu-latest
    timeout-minutes: 75
    permissions: # Anyone can start this job, so it may write nothing.
      contents: read
      issues: read # the bot's comment
    outputs:
      accepted: ${{ steps.locate.outputs.accepted }}
      run: ${{ steps.locate.outputs.run }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      - id: locate
        run: feedstock submission locate >> "$GITHUB_OUTPUT"
        env:
          GITHUB_TOKEN: ${{ github.token }}
  accept:
    name: Open the pull request
    needs: locate
    if: needs.locate.outputs.accepted == 'true'
    runs-on: ubuntu-latest
    timeout-minutes: 75
    concurrency:
      group: accept-${{ github.event.issue.number }}
      cancel-in-progress: false
    permissions:
      actions: read # the artifact of the run that checked
      contents: write # the branch
      issues: write # the comment
      pull-requests: write # the pull request
    outputs:
      pull: ${{ steps.accept.outputs.pull }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      # Without the record, the next step refuses, and says what to do.
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        if: needs.locate.outputs.run
        continue-on-error: true
        with:
          name: submission
          path: ${{ runner.temp }}/checked
          run-id: ${{ needs.locate.outputs.run }}
          github-token: ${{ github.token }}
      - id: accept
        run: feedstock submission accept --record "$RUNNER_TEMP/checked/submission.json" >> "$GITHUB_OUTPUT"
        env:
          GITHUB_TOKEN: ${{ github.token }}
  # The runs of a pull request that a workflow opened wait for approval, so the two jobs of bot.yml follow here.
  check-pull:
    name: Check the pull request
    needs: accept
    if: needs.accept.outputs.pull
    runs-on: ubuntu-latest
    timeout-minutes: 50
    permissions: # This job reads strangers' files, so it may write nothing.
      contents: read
      issues: read # to find who submitted a collection
      pull-requests: read # to find the pull request
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      - run: feedstock bot check --pr "$PULL" --out "$RUNNER_TEMP/report.json" || [ $? -eq 1 ]
        timeout-minutes: 45
        env:
          GITHUB_TOKEN: ${{ github.token }}
          PULL: ${{ needs.accept.outputs.pull }}
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        if: ${{ !cancelled() }}
        with:
          name: report
          path: ${{ runner.temp }}/report.json
          if-no-files-found: ignore
          overwrite: true
          retention-days: 7
  comment-pull:
    name: Comment on the pull request
    needs: [accept, check-pull]
    if: ${{ !cancelled() && needs.check-pull.result != 'skipped' }}
    runs-on: ubuntu-latest
    timeout-minutes: 75
    permissions:
      contents: read
      checks: write # the check run
      issues: write # to create a label that does not exist yet
      pull-requests: write # the comment, the suggestions and the label
      statuses: write # the commit status
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: report
          path: ${{ runner.temp }}
      - run: feedstock bot comment --pr "$PULL" --report "$RUNNER_TEMP/report.json" --require-status
        env:
          GITHUB_TOKEN: ${{ github.token }}
          PULL: ${{ needs.accept.outputs.pull }}
