# Shared by the scripts that run in the guest.

uascope() { node dist/cli/uascope.js "$@"; }
THROUGH_LIBUSB=--import=./e2e/lab/guest/other-processor.js

# record NAME COMMAND...: keeps a command's output and exit status for the tests on the host.
record() {
  local name=$1 status=0
  shift
  "$@" >"$OUT/$name.stdout" 2>"$OUT/$name.stderr" || status=$?
  echo "$status" >"$OUT/$name.status"
  echo "${SECONDS}s $name: $status"
}

# wait_for COMMAND...: repeats a command until it succeeds, and prints what it printed then.
wait_for() {
  local deadline=$((SECONDS + 180)) output
  until output=$("$@" 2>/dev/null); do
    if ((SECONDS > deadline)); then
      echo "Gave up waiting for: $*" >&2
      return 1
    fi
    sleep 0.3
  done
  [ -z "$output" ] || echo "$output"
}

# usb_folder SERIAL
usb_folder() {
  local file
  file=$(grep -lx "$1" /sys/bus/usb/devices/*/serial) && echo "${file%/serial}"
}

# block_device SERIAL LUN: the node that Linux's driver has made for a unit, once it can be read.
# The read spares the first blocks, where the medium test has a bad one.
block_device() {
  local name
  name=$(ls "$(usb_folder "$1")"/*:1.0/host*/target*/*:"$2"/block) &&
    dd if="/dev/$name" of=/dev/null bs=4096 skip=1 count=1 iflag=direct status=none && echo "/dev/$name"
}

# linux_driver SERIAL: the driver of the drive's interface, once its units are back. Taking a drive while
# Linux is still probing it would leave commands behind in QEMU's target.
linux_driver() {
  wait_for block_device "$1" 0 >/dev/null || return
  [ "$1" != UASHS ] || wait_for block_device "$1" 1 >/dev/null || return
  basename "$(readlink "$(usb_folder "$1")"/*:1.0/driver)"
}

load_linux_driver() { modprobe -d /lab -a uas sd_mod; }

wait_for usb_folder UASHS >/dev/null
wait_for usb_folder UASSS >/dev/null
trap 'dmesg >"$OUT/dmesg"' EXIT
