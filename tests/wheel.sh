#!/usr/bin/env bash
# Install the wheel in dist/ with the Python $1 into the virtual environment $2, and run the tests, all with no compiler
# on the PATH. The other arguments go to pytest.
source "$(dirname "$0")/environments.sh"

venv=$(realpath -m "$2")
"$1" -m venv "$venv"
wheel=$(echo "$checkout"/dist/*manylinux*.whl)
(
    PATH=$venv/bin
    pip_install --only-binary :all: "$wheel[passagemath,test,dask]"
    pip_install --force-reinstall --no-deps "$wheel"  # in place of an earlier build of the same version
)
only_path=$venv/bin
run_tests "${@:3}"
echo "ok: $(basename "$wheel") installs and runs with no compiler"
