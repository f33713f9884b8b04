#!/usr/bin/env bash
# Run the tests on Debian's SageMath, in the virtual environment $1. Installs that Sage if it is missing.
set -euo pipefail
cd "$(dirname "$0")/.."
venv=$(realpath -m "$1")

packages=(sagemath python3-venv python3-dev g++)
if [ "$(dpkg-query -W -f '${Status}\n' "${packages[@]}" 2>/dev/null | grep -c 'ok installed')" != ${#packages[@]} ]; then
    as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}"
fi

/usr/bin/python3 -m venv --system-site-packages "$venv"
"$venv/bin/python" -m pip install --quiet ".[test,dask]"

numpy='import numpy; print(numpy.__file__)'
if [ "$("$venv/bin/python" -c "$numpy")" != "$(/usr/bin/python3 -c "$numpy")" ]; then
    echo "the installation replaced the NumPy of Debian's Sage" >&2
    exit 1
fi

# A copy without the sources, so that the tests meet the installed package.
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -r tests benchmarks doc examples README.md pyproject.toml "$copy"
cd "$copy"
"$venv/bin/python" examples/first_run.py
"$venv/bin/python" -m pytest "${@:2}"
