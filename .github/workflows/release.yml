name: Release
on:
  push:
    branches: [main, master]
  workflow_dispatch:
    inputs:
      tag:
        description: The release's tag. Leave it empty for the next indices-vX.Y.Z.
        required: false
permissions: {}
concurrency:
  # A group holds one waiting run, so a run on another branch must not join the release's.
  group: release-${{ github.ref }}
  cancel-in-progress: false
jobs:
  plan:
    name: List the species
    if: github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: read
    outputs:
      species: ${{ steps.list.outputs.species }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      - id: list
        run: |
          species=$(feedstock species manifest.json)
          echo "species=$species" >> "$GITHUB_OUTPUT"
  build:
    name: Build
    needs: plan
    runs-on: ubuntu-latest
    timeout-minutes: 135 # An hour to build, and one to wait out a rate limit.
    permissions: # This job downloads strangers' links, so it may write nothing.
      contents: read
    strategy:
      fail-fast: false
      matrix:
        species: ${{ fromJSON(needs.plan.outputs.species) }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      # An unchanged entry whose link is pinned, or has failed, gets its sets from the newest database.
      - run: >-
          feedstock build manifest.json --species "$SPECIES" --out "$RUNNER_TEMP/shards/$SPECIES"
          --previous "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/releases"
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SPECIES: ${{ matrix.species }}
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: shard-${{ matrix.species }}
          path: ${{ runner.temp }}/shards
          if-no-files-found: error
          overwrite: true
          retention-days: 7
  publish:
    name: Publish
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 360 # The largest release takes three hours' allowance of writes.
    permissions:
      attestations: write # to store the attestation
      contents: write # the release
      id-token: write # to sign the attestation
      pages: read # to see whether there is a search page
    outputs:
      page: ${{ steps.page.outputs.url }}
      tag: ${{ steps.release.outputs.tag }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: shard-*
          merge-multiple: true
          path: ${{ runner.temp }}/shards
      - run: feedstock gather "$RUNNER_TEMP"/shards/* --out "$RUNNER_TEMP/database"
      - run: feedstock verify "$RUNNER_TEMP/database"
      # Before publishing, so that no public file lacks its attestation. Private repositories need a paid plan.
      - uses: actions/attest@1e69f48acb82d1966a394da916b4c1698aa569d6 # v4.2.2
        if: ${{ !github.event.repository.private }}
        with:
          subject-path: ${{ runner.temp }}/database/*
      # A private repository's site is public, so it gets no page unless feedstock.toml allows that.
      - id: page
        continue-on-error: true
        timeout-minutes: 3
        run: |
          url=$(feedstock pages)
          echo "url=$url" >> "$GITHUB_OUTPUT"
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - id: release
        run: feedstock publish "$RUNNER_TEMP/database" --tag "$TAG" --page-url "$PAGE_URL"
        env:
          GITHUB_TOKEN: ${{ github.token }}
          PAGE_URL: ${{ steps.page.outputs.url }}
          TAG: ${{ inputs.tag }}
  # It starts only once the release is public, so its failure cannot harm that.
  page:
    name: Deploy the search page
    needs: publish
    if: needs.publish.outputs.page != ''
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: read
      id-token: write # to show Pages where the site comes from
      pages: write # the deployment
    environment:
      name: github-pages
      url: ${{ needs.publish.outputs.page }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./.github/actions/setup
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: shard-*
          merge-multiple: true
          path: ${{ runner.temp }}/shards
      - run: feedstock gather "$RUNNER_TEMP"/shards/* --out "$RUNNER_TEMP/database"
      - run: feedstock site "$RUNNER_TEMP/database" --out "$RUNNER_TEMP/site" --release "$TAG" --repo "$GITHUB_REPOSITORY"
        env:
          GITHUB_TOKEN: ${{ github.token }}
          TAG: ${{ needs.publish.outputs.tag }}
      # The artifact of a failed attempt stays, and deploy-pages refuses two of one name.
      - uses: actions/upload-pages-artifact@fc324d3547104276b827a68afc52ff2a11cc49c9 # v5.0.0
        with:
          name: github-pages-${{ github.run_attempt }}
          path: ${{ runner.temp }}/site
      - uses: actions/deploy-pages@cd2ce8fcbc39b97be8ca5fce6e763baed58fa128 # v5.0.0
        with:
          artifact_name: github-pages-${{ github.run_attempt }}
