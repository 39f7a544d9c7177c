# Quick feedback on the lines of a pull request. It runs the contributor's code, so its verdict can be forged:
# the one to trust is the comment of the Bot workflow, which starts as soon as this one does.
name: Check
on: pull_request
permissions: {}
concurrency:
  group: check-${{ github.event.pull_request.number }}
  cancel-in-progress: true
jobs:
  validate:
    name: Validate
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          fetch-depth: 2
      - uses: ./.github/actions/setup
      # The checkout is a merge commit, whose first parent is the base branch.
      - run: git worktree add --detach ../base HEAD^1
      - run: validate manifest.json --base ../base/manifest.json --format github
