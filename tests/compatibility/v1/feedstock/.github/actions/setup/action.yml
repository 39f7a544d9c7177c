name: Set up gesel-feedstock
description: Installs Python and the commands validate and feedstock.
runs:
  using: composite
  steps:
    - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
      with:
        python-version: "3.11"
    - run: pip install git+https://example.org/lab/gesel-feedstock.git
      shell: bash
