# Chromium drives the built page: over WebUSB, as an ordinary page and as an Isolated Web App, and through the
# local server. UASHS is replugged as a vendor-class device and COMBO as a composite one; UASSS stays a drive.
source e2e/lab/guest/common.sh
origin=http://127.0.0.1:8277

# replug takes its drives first, which leaves Linux's driver with UASSS alone.
wait_for usb_folder COMBO >/dev/null
replugged() { [ "$(grep -lx 1209 /sys/bus/usb/devices/*/idVendor | wc -l)" = "$1" ]; }
e2e/lab/guest/replug UASHS vendor 2>"$OUT/vendor.log" &
wait_for replugged 1
e2e/lab/guest/replug COMBO composite 2>"$OUT/composite.log" &
wait_for replugged 2
load_linux_driver
record driver-before linux_driver UASSS

# A browser cannot take an interface from Linux's driver, so this is done as the manual says.
uas_interface() {
  local file
  file=$(grep -lx COMBO /sys/bus/usb/drivers/uas/*:1.0/../serial) && basename "${file%/../serial}"
}
combo_disk() { ls /sys/bus/usb/drivers/uas/"$1"/host*/target*/*/block; }
interface=$(wait_for uas_interface)
wait_for dd if="/dev/$(wait_for combo_disk "$interface")" of=/dev/null bs=4096 count=1 iflag=direct status=none
echo -n "$interface" >/sys/bus/usb/drivers/uas/unbind

uascope serve --port "${origin##*:}" --no-open >"$OUT/server.log" 2>&1 &
url=$(wait_for grep -o "$origin/[^ ]*" "$OUT/server.log")

# Without the token the page has no server, as when it is hosted anywhere else.
record journeys node dist/lab/drive-page.js "$origin/" "$url" dist/uascope.swbn
record driver-after linux_driver UASSS
