#!/usr/bin/env bash
# Builds the module as contrib/manet of an ns-3 source tree, and runs its example and its suite.
# That compiles much of ns-3, so tests/run leaves it out.
#
# usage: tests/source-tree.sh [TREE]     without a tree, it fetches Debian's source package
#
# It configures the tree anew, so give it one that you do not work in.
set -euo pipefail

# shellcheck source=scripts/requirements.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/requirements.sh"

fetch_debian_source() {
    has_apt || stop "this system has no apt, so name an ns-3 source tree"
    require_packages dpkg-dev libns3-dev
    PYTHONPATH=$checkout/scripts python3 -B -c '
import pathlib, sys, tune.source
tune.source.fetch_debian(pathlib.Path(sys.argv[1]), "libns3-dev")' "$1"
}

find_tree() {
    find "$1" -maxdepth 3 -type f -name test.py -printf '%h\n' -quit
}

require_rust
require_packages g++ cmake ninja-build python3
tree=${1:-}
if [[ -z $tree ]]; then
    sources=$checkout/build/debian-ns3
    mkdir -p "$sources"
    [[ -n $(find_tree "$sources") ]] || fetch_debian_source "$sources"
    tree=$(find_tree "$sources")
fi
[[ -f $tree/ns3 && -f $tree/test.py ]] || stop "$tree is no source tree of ns-3.36 or later"

cd "$tree"
mkdir -p contrib
ln -sfnT "$checkout/ns3-glue" contrib/manet
# Unoptimised and without debug information, ns-3 compiles fastest.
./ns3 configure --build-profile debug --enable-modules 'manet;aodv;point-to-point' --enable-examples \
    --enable-tests --filter-module-examples-and-tests manet -- -DCMAKE_CXX_FLAGS_DEBUG=-O0
./ns3 build -j "$(nproc)"
./ns3 run 'manet-classic --protocol=aomdv --duration=14 --nodes=16 --flows=8'
./test.py --no-build --suite routing-manet
