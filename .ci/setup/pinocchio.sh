# Pinocchio with coal: the outside judge of clearance, dynamics and exported URDF files.
if [ ! -x "$TOOLS/pinocchio/bin/python" ] && command -v micromamba >/dev/null; then
  step micromamba create -q -y -p "$TOOLS/pinocchio" --override-channels -c conda-forge pinocchio=3.9.0
fi
if [ -x "$TOOLS/pinocchio/bin/python" ]; then export ARMCTL_PINOCCHIO="$TOOLS/pinocchio"; fi
