name: Set up gesel-feedstock
description: Installs Python and the commands validate and feedstock.
runs:
  using: composite
  steps:
    # GitHub's runners have this version already, whereas uv would download one.
    - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
      with:
        python-version: "3.11"
    - uses: astral-sh/setup-uv@20cfd1bf945f4377ade1205e4dbc17946fc9a30d # v10.0.1
      with:
        # The newest whose checksum this commit of the action knows. It does not check a later one.
        version: "0.12.4"
        # Jobs that can write use this action too, and must run nothing that another job has left.
        enable-cache: false
    # The extra r reads R data.
    - run: >-
        uv tool install --python "$(command -v python)"
        --constraints constraints.txt --build-constraints constraints.txt ".[r]"
      shell: bash
