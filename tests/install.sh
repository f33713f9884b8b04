#!/usr/bin/env bash
# Install the committed package from a wheel, an sdist and a git URL, and run its main job outside the checkout.
# $1 is a Python that has the module `build`. The other arguments are the Pythons to install into.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
builder=$(realpath --no-symlinks "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

git clone --quiet "$checkout" clone
cp clone/examples/first_run.py .
"$builder" -m build --sdist --outdir sdist clone >build.log 2>&1 || { cat build.log; exit 1; }
rm -rf clone

pip() { venv/bin/python -m pip --quiet --disable-pip-version-check --no-cache-dir "$@"; }

for python in "${@:2}"; do
    rm -rf venv wheel
    "$python" -m venv venv
    pip wheel --no-deps --wheel-dir wheel sdist/*.tar.gz

    pip install wheel/*.whl
    if venv/bin/python -c 'import sage_gammoid' 2>error.log || ! grep -q 'needs SageMath' error.log; then
        echo "a plain installation must bring no Sage, and say how to get one" >&2
        exit 1
    fi

    # The first brings Sage. Older pips take no extra on a local git URL.
    for source in "$(realpath wheel/*.whl)[passagemath]" "$(realpath sdist/*.tar.gz)" "git+file://$checkout"; do
        pip uninstall --yes sage_gammoid
        pip install "$source"
        venv/bin/python first_run.py | grep '545 of 940'
        echo r3n7_3f7eefd6f | venv/bin/sage-gammoid decide - | grep 'not a gammoid'
        venv/bin/python -c 'from sage_gammoid import catalog; assert len(list(catalog.excluded_minors(6))) == 1'
        echo "ok: $(venv/bin/python --version) from $source"
    done
done
