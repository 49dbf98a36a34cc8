#!/bin/sh
# Installs Almagest from SOURCE, a checkout or an installed package, into the new folder TARGET.
# Both are absolute paths. The Dockerfile runs this, and so does a test, which has no Docker.
set -eu
source=$1
target=$2
mkdir -p "$target"

if [ -f "$source/turbo.json" ]; then
  (cd "$source" && npm pack --pack-destination "$target")
  cd "$target"
  npm install --prefix . --ignore-scripts ./almagest-*.tgz
  rm almagest-*.tgz
else
  # A package is built, and has its libraries. Its infra/ stays out, since a .env there has passwords.
  mkdir -p "$target/node_modules/almagest" "$target/node_modules/.bin"
  cd "$source"
  cp -a package.json LICENSE bin dist docs node_modules "$target/node_modules/almagest"
  ln -s ../almagest/bin/almagest.js "$target/node_modules/.bin/almagest"
fi
