# Steady runs on libusb's own transfers, which macOS and Windows use: writes, a signal and an unplug.
source e2e/lab/guest/common.sh
load_linux_driver
export NODE_OPTIONS=$THROUGH_LIBUSB

long_bench=(node dist/cli/uascope.js bench UASSS --rw=randread --iodepth=14 --runtime=300 --json)
is_running() { grep -q ' [1-9][0-9,]* IOPS' "$OUT/$1.stderr"; }

for serial in UASHS UASSS; do
  linux_driver $serial >/dev/null
  record $serial uascope bench $serial --rw=randwrite --bs=8k --iodepth=14 --size=4m --verify --allow-write --json
  dd if="$(wait_for block_device $serial 0)" of="$OUT/$serial.bin" bs=1M count=4 iflag=direct status=none
done
LIBUSB_DEBUG=4 record logged uascope bench UASSS --number_ios=10
linux_driver UASSS >/dev/null

"${long_bench[@]}" >"$OUT/stopped.stdout" 2>"$OUT/stopped.stderr" &
wait_for is_running stopped
kill -TERM $!
wait $!
echo $? >"$OUT/stopped.status"
record stopped-driver linux_driver UASSS

record unplugged timeout 120 "${long_bench[@]}" &
wait_for is_running unplugged
touch "$OUT/unplug-now"
wait $!
