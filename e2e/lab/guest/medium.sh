# The surface scan and the capacity check, on drives whose faults and frauds QEMU provides.
source e2e/lab/guest/common.sh
export XDG_STATE_HOME=/run/state
wait_for usb_folder MEDIUM >/dev/null

# One drive has all the units: 0 is honest, 1 has bad blocks and 2 wraps around.
check() { uascope capacity MEDIUM --lun "$1" --allow-write --cache 1m --json; }
record scan uascope scan MEDIUM --lun 1 --json
record honest check 0
record wrapping check 2

hash_of_honest() { dd if="$(wait_for block_device MEDIUM 0)" bs=1M iflag=direct status=none | sha256sum; }
record killed node dist/lab/killed-check.js MEDIUM
record journals-after-kill ls $XDG_STATE_HOME/uascope
load_linux_driver
record hash-after-kill hash_of_honest
# Taking the drive while Linux is still probing a unit would leave commands behind in QEMU's target.
for lun in 1 2; do wait_for block_device MEDIUM $lun >/dev/null; done
record restart uascope inspect MEDIUM --json
record journals-after-restart ls $XDG_STATE_HOME/uascope
