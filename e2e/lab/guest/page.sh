# Chromium drives the built page: over WebUSB against UASHS, and through the local server against UASSS.
source e2e/lab/guest/common.sh
origin=http://127.0.0.1:8277
export WAIT_SECONDS=120

# A headless browser has no chooser, so a policy grants every device to the page.
mkdir -p /etc/chromium/policies/managed
cat >/etc/chromium/policies/managed/uascope.json <<POLICY
{ "WebUsbAllowDevicesForUrls": [{ "devices": [{}], "urls": ["$origin"] }] }
POLICY

# replug takes UASHS first, which leaves Linux's driver with UASSS alone.
e2e/lab/guest/replug UASHS 2>"$OUT/replug.log" &
replugged() { grep -qx 1209 /sys/bus/usb/devices/*/idVendor; }
wait_for replugged
load_linux_driver
record driver-before linux_driver UASSS

uascope serve --port "${origin##*:}" --no-open >"$OUT/server.log" 2>&1 &
url=$(wait_for grep -o "$origin/[^ ]*" "$OUT/server.log")

# Without the token the page has no server, as when it is hosted anywhere else.
record journeys node dist/lab/drive-page.js "$origin/" "$url"
record driver-after linux_driver UASSS
