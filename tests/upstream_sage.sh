#!/usr/bin/env bash
# Run the tests on upstream SageMath, in the virtual environment $1. The other arguments go to pytest.
source "$(dirname "$0")/environments.sh"

make_venv "$1" 3.12 3.13 3.14
pip_install --only-binary sagelite "sagelite>=10.9"
install_checkout test,dask
"$venv/bin/python" -c 'from sage.version import version; print("SageMath", version)'
# The wheel lacks the folder for the tables of MeatAxe, without which Sage makes no matrix over a field such as GF(9).
export MTXLIB=$scratch
run_tests "${@:2}"
