# Linux's own drivers, sg3_utils and fio use the simulated target.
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
