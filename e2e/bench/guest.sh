# Runs the commands that the host sends over the second serial port, and says when each has ended.
source e2e/lab/guest/common.sh
load_linux_driver

# Every side runs on the processor that takes the USB interrupts. Left to chance, that moves a figure by 30%.
for interrupt in $(awk -F: '/hci_hcd/ {print $1}' /proc/interrupts); do echo 1 >"/proc/irq/$interrupt/smp_affinity"; done

uascope() { node --import "$PWD/e2e/bench/pin-thread.js" dist/cli/uascope.js "$@"; }
fio_on() { taskset -c 0 fio --ioengine=libaio --direct=1 --filename="$(wait_for block_device "$1" 0)" --output-format=json "$2"; }
with_peak_memory() { node --import "$PWD/e2e/bench/peak-memory.js" dist/cli/uascope.js "$@"; }
with_allocations() { WINDOW=$1 node --import "$PWD/e2e/bench/allocations.js" dist/cli/uascope.js "${@:2}"; }
through_libusb() { NODE_OPTIONS=$THROUGH_LIBUSB "$@"; }

# The server listens on loopback alone, so a relay brings the host's browser to it.
serve() {
  modprobe -d /lab virtio_net
  busybox ip addr add 10.0.2.15/24 dev eth0
  busybox ip link set eth0 up
  taskset -c 1 busybox nc -ll -p 80 -e busybox nc 127.0.0.1 "$1" >/dev/null 2>&1 &
  uascope serve --no-open --port "$1" >"$OUT/server.log" 2>&1 &
  wait_for grep -o 'http://[^ ]*' "$OUT/server.log"
}

exec 3<>/dev/ttyS1
stty raw -echo <&3
echo ready >&3
while read -r -u 3 -a words && [ "${words[0]}" != stop ]; do
  record "${words[@]}" >/dev/null
  echo ended >&3
done
