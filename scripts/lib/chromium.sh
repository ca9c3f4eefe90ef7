# shellcheck shell=bash
# Source it after tools.sh.

# Sets CHROMIUM to a browser: the one it names already, one on PATH, or Debian's if we are root.
chromium_browser() {
  local name
  for name in "${CHROMIUM:-chromium}" chromium-browser google-chrome; do
    if CHROMIUM=$(command -v "$name"); then
      export CHROMIUM
      return
    fi
  done
  if [[ $EUID == 0 ]] && command -v apt-get >/dev/null; then
    echo "Installing chromium" >&2
    { apt-get update -qq && DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends chromium; } >/dev/null || true
  fi
  CHROMIUM=$(command -v chromium) || skip "no Chromium is on PATH; install one or set CHROMIUM"
  export CHROMIUM
}
