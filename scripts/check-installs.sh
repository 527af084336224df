#!/usr/bin/env bash
# Installs the package outside the checkout, from a tarball and from the git URL of HEAD, and uses each.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$scratch"' EXIT
export GRIDWRIGHT_USER_DATA=$scratch/user-data

check_install() {
  mkdir "$scratch/$1" && cd "$scratch/$1"
  echo '{ "private": true }' >package.json
  npm install --prefer-offline --no-audit --no-fund --loglevel=error "$2"
  local gridwright=node_modules/.bin/gridwright url

  "$gridwright" convert node_modules/gridwright/resources/examples/valley.m valley.gridwright
  "$gridwright" design valley.gridwright --json --out plan.m >design.json
  grep -q '"acValid":true' design.json
  "$gridwright" flow plan.m

  mkfifo url
  "$gridwright" serve valley.gridwright >url &
  server=$!
  read -r -t 60 url <url
  node "$checkout/scripts/check-server.js" "$url"
  kill "$server" && wait "$server"
  server=
  echo "The install from a $1 works."
}

cd "$checkout"
npm pack --loglevel=error --pack-destination "$scratch"
check_install tarball "$scratch"/gridwright-*.tgz
check_install git-url "git+file://$checkout#$(git -C "$checkout" rev-parse HEAD)"
