# Each installed copy of the package serves its page and inspects a drive. They lie in the folder that `installs` names.
source e2e/lab/guest/common.sh
cd "$(cat test-results/installs)" || exit

page_title() {
  local log=$OUT/$1.log
  shift
  "$@" serve --no-open --port 0 >"$log" 2>&1 &
  node -e 'fetch(process.argv[1]).then((page) => page.text()).then(console.log)' "$(wait_for grep -o 'http://[^ ]*' "$log")"
}

try() {
  local name=$1
  shift
  record "$name-inspect" "$@" inspect UASSS --json
  record "$name-page" page_title "$name" "$@"
}

try tarball tarball/node_modules/.bin/uascope
try git git/node_modules/.bin/uascope
try npx npx --yes --offline --ignore-scripts --cache "$PWD/cache" --package ./uascope.tgz uascope
