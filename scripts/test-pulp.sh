#!/usr/bin/env bash
# Usage: test-pulp.sh VERSION...
# Run the LP tests on each version of PuLP, leaving the one in .venv as it is.
source "$(dirname "$0")/common.sh"

bash scripts/setup.sh
python=.venv/bin/python
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for version in "$@"; do
    if [ "${version%%.*}" -ge 4 ] && ! $python -c 'import sys; sys.exit(sys.version_info < (3, 12))'; then
        say "PuLP $version needs Python 3.12 or later, so it runs in Debian sid"
        bash scripts/in-debian.sh sid bash scripts/test-pulp.sh "$version"
        continue
    fi
    $python -m pip install --quiet --no-warn-conflicts --target "$scratch/$version" "pulp==$version.*"
    PYTHONPATH=$scratch/$version $python -c 'import importlib.metadata as m; print("PuLP", m.version("pulp"))'
    PYTHONPATH=$scratch/$version $python -m pytest -q -m cbc
done
