#!/bin/sh
# Installs into .venv at the pinned versions. The arguments are pip's, such as: --editable .
# uv is several times as quick as pip, so it is fetched into .venv if this machine has none.
set -eu

with_pip() {
    .venv/bin/python -c 'import pip' 2>/dev/null || .venv/bin/python -m ensurepip >/dev/null || return
    # Since version 25.3, pip takes the pins of build requirements from the second variable.
    PIP_CONSTRAINT=constraints.txt PIP_BUILD_CONSTRAINT=constraints.txt \
        .venv/bin/python -m pip install --quiet "$@"
}

with_uv() {
    uv=$(command -v uv || echo .venv/bin/uv)
    [ -x "$uv" ] || with_pip uv || return
    "$uv" pip install --quiet --python .venv/bin/python \
        --constraints constraints.txt --build-constraints constraints.txt "$@"
}

# uv does not read pip's settings, so it can fail where only those name the package index.
if ! with_uv "$@"; then
    echo "uv could not install it. Trying pip, which is slower." >&2
    with_pip "$@"
fi
