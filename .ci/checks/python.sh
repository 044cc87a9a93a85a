#!/usr/bin/env bash
# Lints, type-checks and tests the Python packages. Then installs the client outside the checkout, from a wheel and from git.
set -euo pipefail
[ -n "${ARMCTL_PYTHON:-}" ] || { echo "Python's tools are not installed; the Python client was not checked"; exit 0; }
export PATH="$ARMCTL_PYTHON/bin:$PATH"
root=$PWD work=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null || true; rm -rf "$work"' EXIT
mkdir -p artifacts/test-results
cd python

# The tests mostly wait for virtual boards, so the rest goes on meanwhile.
pytest -q -rA --no-fold-skipped --show-capture=no > "$root/artifacts/test-results/pytest.txt" &
tests=$!
status=0
ruff check --config pyproject.toml . ../examples && ruff format --check . && mypy || status=1

cp -r . "$work/source"
cd "$work"
python -m build --wheel --no-isolation --outdir dist source > /dev/null
pip install -q --no-deps --no-index --target wheel dist/*.whl
pip install -q --no-deps --no-index --no-build-isolation --target git "git+file://$root#subdirectory=python"
for installed in wheel git; do
  dotnet "$root/artifacts/bin/ArmController.Cli/debug/armctl.dll" sim desk-arm --tcp 0 2> $installed.log &
  until port=$(grep -o 'tcp:[0-9]*' $installed.log); do kill -0 $! && sleep 0.2 || exit 1; done
  sed -n '/^```python/,/^```$/{/^```/!p}' "$root/README.md" | sed "s|/dev/ttyUSB1|$port|" | PYTHONPATH=$installed python - | grep -E '^(150|149\.9)'
  [ -f $installed/armcontroller/py.typed ]
done

wait $tests || status=1
grep -v '^PASSED' "$root/artifacts/test-results/pytest.txt"
exit $status
