# Linux's own drivers, sg3_utils, fio, smartctl and f3probe use the simulated target, and uascope does through Linux.
source e2e/lab/guest/common.sh
modprobe -d /lab vhci-hcd
load_linux_driver
node dist/lab/attach-simulator.js &

for serial in SIMUAS SIMBOT; do
  device=$(wait_for block_device $serial 0) || continue
  record $serial-driver linux_driver $serial
  record $serial-sg_luns sg_luns --quiet "$device"
  record $serial-sg_readcap sg_readcap --16 --brief "$device"
  record $serial-sg_vpd sg_vpd --page=di_lu "$device"
  record $serial-fio timeout 120 fio --name=verify --filename="$device" --ioengine=libaio --direct=1 --iodepth=8 \
    --rw=randwrite --bs=32k --offset=3T --size=2M --verify=crc32c --verify_state_save=0 --output-format=json
done

# smartctl's exit status is a set of bits, most of which are about the drive's health. The JSON repeats it.
smart() { smartctl --json "$@" || true; }
self_test_ended() { smart --device=sat --capabilities "$1" | grep -q '"passed"'; }

for pair in SIMUAS:sat SIMBOT:sat SIMSSD:sat,12 SIMFAIL:sat; do
  device=$(wait_for block_device "${pair%:*}" 0) || continue
  record "${pair%:*}-smartctl" smart --device="${pair#*:}" --info --health --capabilities --attributes --log=selftest "$device"
done

# No type is given: smartctl picks the tunnel by USB ID, as we do.
for serial in SIMASM SIMJMS SIMRTL; do
  device=$(wait_for block_device $serial 0) || continue
  record $serial-smartctl smart --info --health --attributes "$device"
done

device=$(wait_for block_device SIMFAIL 0)
record self-test-start smartctl --device=sat --test=short "$device"
wait_for self_test_ended "$device"
record self-test-log smart --device=sat --log=selftest "$device"

record f3probe timeout 240 f3probe --destructive "$(wait_for block_device SIMFAKE 0)"
record transports uascope bench SIMUAS --preset transport --runtime=0.5 --json
