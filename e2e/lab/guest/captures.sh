# Records a queued run of our own engine, then captures Linux's uas driver with usbmon from its first command on.
source e2e/lab/guest/common.sh

record trace timeout 120 node dist/lab/record-run.js UASHS

modprobe -d /lab usbmon
# libpcap sizes the kernel's buffer by the snapshot length. The default gives 1.2 MB, which holds all that follows.
dumpcap -q -i usbmon0 -w /run/linux.pcapng 2>"$OUT/dumpcap.log" &
dumpcap=$!
# It names the file once it is capturing.
wait_for grep -q '^File: ' "$OUT/dumpcap.log"

record descriptors node dist/lab/read-descriptors.js
load_linux_driver
for serial in UASHS UASSS; do
  device=$(wait_for block_device "$serial" 0)
  # One large direct read is split into many commands, which Linux queues.
  echo 4 >"/sys/block/${device#/dev/}/queue/max_sectors_kb"
  record "$serial-read" dd if="$device" of=/dev/null bs=128K count=1 iflag=direct
  record "$serial-write" dd if=/dev/zero of="$device" bs=32K count=1 oflag=direct
done

# The packets reach the file a little after the transfers, so this one marks the end of what matters.
mark_end() {
  echo end-of-the-capture | dd of="$device" bs=512 conv=sync iflag=fullblock oflag=direct status=none &&
    grep -q end-of-the-capture /run/linux.pcapng
}
wait_for mark_end
kill -TERM "$dumpcap"
wait "$dumpcap"
cp /run/linux.pcapng "$OUT"
