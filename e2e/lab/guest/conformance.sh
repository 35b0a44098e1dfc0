# Runs the conformance checks and the console on both drives, between two readings of their data by Linux's driver.
source e2e/lab/guest/common.sh
load_linux_driver

# hash_of SERIAL MEBIBYTES: of the start of the first unit, which has 64.
hash_of() { dd if="$(wait_for block_device "$1" 0)" bs=1M count="$2" iflag=direct status=none | md5sum; }

for serial in UASHS UASSS; do
  linux_driver "$serial" >/dev/null
  device=$(wait_for block_device "$serial" 0)
  dd if=/dev/urandom of="$device" bs=1M count=1 iflag=fullblock oflag=direct status=none
  record "$serial-start" hash_of "$serial" 1
  record "$serial-before" hash_of "$serial" 64
  record "$serial-sg_raw" sg_raw --request=255 --outfile="$OUT/$serial-sg_raw.bin" "$device" 12 01 83 00 ff 00
done

all_but_reset=$(uascope conform --help | awk '$1 ~ /^[456]\./ && $2 !~ /bus-reset/ { print $2 }' | tr -d '*' | paste -sd,)
for serial in UASHS UASSS; do
  record "$serial-conform" uascope conform "$serial" --only "$all_but_reset" --json
  record "$serial-after" hash_of "$serial" 64
done

# Last, and without Linux's driver, which has hung on QEMU's high-speed drive after a USB reset.
wait_for block_device UASHS 1 >/dev/null
wait_for modprobe -d /lab -r uas
for serial in UASHS UASSS; do
  record "$serial-reset" uascope conform "$serial" --only bus-reset --json
  record "$serial-raw" uascope raw "$serial" 12 01 83 00 ff 00 + read-16 transfer-length=2048 --json
done
