# Python with the client's linter, type checker, test runner and build tools.
if [ ! -x "$TOOLS/python/bin/pytest" ] && command -v micromamba >/dev/null; then
  step micromamba create -q -y -p "$TOOLS/python" --override-channels -c conda-forge \
    python=3.11 ruff mypy pytest pyserial pip setuptools wheel python-build
fi
if [ -x "$TOOLS/python/bin/pytest" ]; then export ARMCTL_PYTHON="$TOOLS/python"; fi
