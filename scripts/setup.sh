#!/usr/bin/env bash
# Leave .venv/bin/python and .venv/bin/dkcs, with graph-tool, CBC and compiled kernels.
source "$(dirname "$0")/common.sh"

python=.venv/bin/python
stamp=.venv/dkcs-ready

# The braces also silence the shell's own report of a graph-tool that crashes on import.
has_graph_tool() {
    { "$1" -c 'import sys, graph_tool; sys.exit(sys.version_info < (3, 11))'; } >/dev/null 2>&1
}

has_cbc() {
    DKCS_CBC='' $python -c 'import sys, dkcs_gt.core._pulp as shim; sys.exit(not shim.has_cbc())'
}

find_python() {
    local candidate
    while IFS= read -r candidate; do
        if has_graph_tool "$candidate"; then
            echo "$candidate"
            return
        fi
    done < <(type -ap python3 python; printf '%s\n' /usr/bin/python3 /opt/homebrew/bin/python3)
}

venv_from() {
    "$1" -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
    say "Making .venv from $1"
    "$1" -m venv --clear --system-site-packages .venv
}

make_environment() {
    local base conda
    if [ -n "${PYTHON:-}" ] && has_graph_tool "$PYTHON"; then
        base=$PYTHON
    else
        [ -z "${PYTHON:-}" ] || say "$PYTHON is not Python 3.11 or later with graph-tool; looking for another"
        base=$(find_python)
    fi
    if [ -n "$base" ]; then
        venv_from "$base"
        return
    fi
    for conda in mamba conda ${CONDA_EXE:+"$CONDA_EXE"}; do
        if have "$conda"; then
            say "Making .venv with $conda from environment.yml"
            rm -rf .venv
            if CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true \
                "$conda" env create --prefix "$PWD/.venv" --file environment.yml; then
                return
            fi
            say "$conda failed"
            break
        fi
    done
    have apt-get || fail "graph-tool was not found. Install conda or mamba, or run" \
        "'brew install graph-tool cbc', and then 'make setup' again."
    apt_install python3-graph-tool python3-venv coinor-cbc
    venv_from /usr/bin/python3
}

# A venv holds absolute paths, so one that was moved or copied must be installed into again.
state=$({ pwd -P; cat pyproject.toml scripts/setup.sh; } | cksum)
if [ -x .venv/bin/dkcs ] && [ "$(cat $stamp 2>/dev/null)" = "$state" ] && has_graph_tool $python; then
    exit
fi

if ! has_graph_tool $python || ! $python -m pip --version >/dev/null 2>&1; then
    make_environment
    has_graph_tool $python || fail ".venv needs Python 3.11 or later with graph-tool; see docs/install.md"
fi

# graph-tool crashes under a later major version of numpy than it was built for.
numpy=$($python -c 'import numpy; print("numpy==" + numpy.__version__.split(".")[0] + ".*")')
say "Installing dkcs_gt and its Python dependencies, with $numpy"
$python -m pip install --quiet --disable-pip-version-check --no-warn-conflicts --editable '.[dev]' "$numpy"

if ! has_cbc; then
    if have apt-get; then
        apt_install coinor-cbc
    else
        say "Installing CBC with pip"
        $python -m pip install --quiet --disable-pip-version-check 'pulp[cbc]' "$numpy"
    fi
    has_cbc || fail "CBC could not be installed; see docs/install.md"
fi

$python -m dkcs_gt._warm
echo "$state" >$stamp
say "Ready: .venv/bin/dkcs"
