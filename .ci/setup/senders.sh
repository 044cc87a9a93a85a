# The outside senders that drive the virtual board in tests: the CNCjs server, bCNC and pyserial.
apt_install python3-serial pyflakes3
if command -v npm >/dev/null; then
  export ARMCTL_CNCJS="$TOOLS/cncjs/node_modules/cncjs/bin/cncjs"
  [ -f "$ARMCTL_CNCJS" ] || step npm install --prefix "$TOOLS/cncjs" --no-audit --no-fund --omit=dev --ignore-scripts --loglevel=error cncjs@1.11.5
fi

# Debian's bCNC is unpacked rather than installed: its sender needs none of the 130 packages that its camera and its window do.
apt_install python3-tk python3-numpy python3-svgelements
export ARMCTL_BCNC="$TOOLS/bcnc/usr/share/bcnc/bCNC"
unpack_bcnc() (mkdir -p "$TOOLS/bcnc" && cd "$TOOLS/bcnc" && { apt-get download -qq bcnc || { apt-get update -qq && apt-get download -qq bcnc; }; } && dpkg -x bcnc_*.deb .)
if [ ! -d "$ARMCTL_BCNC" ] && command -v apt-get >/dev/null; then step unpack_bcnc; fi
