# Prints what queueing gains on drives whose every read takes the same time. A measurement, not a test.
set -euo pipefail
source e2e/lab/guest/common.sh

iops() {
  uascope bench "$1" --rw=randread --bs=4k --iodepth="$2" --runtime=10 --json 2>"$OUT/$1-$2.log" |
    tee "$OUT/$1-$2.json" | node -p 'JSON.parse(fs.readFileSync(0)).jobs[0].read.iops'
}

echo "Emulated drive, 4 KiB random reads, IOPS"
printf '%-8s %9s %9s %7s\n' Drive 'Depth 1' 'Depth 14' Ratio
for serial in UASHS UASSS; do
  shallow=$(iops $serial 1)
  deep=$(iops $serial 14)
  echo "$serial $shallow $deep" | awk '{ printf "%-8s %9.0f %9.0f %7.1f\n", $1, $2, $3, $3 / $2 }'
done
