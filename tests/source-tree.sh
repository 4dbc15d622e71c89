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

# Asks the archive that libns3-dev comes from, and leaves the system's own lists as they are.
fetch_debian_source() {
    has_apt || stop "this system has no apt, so name an ns-3 source tree"
    require_packages dpkg-dev libns3-dev
    local apt=$1/apt archive suite
    read -r archive suite _ < <(apt-cache madison libns3-dev | cut -d '|' -f 3) ||
        stop "apt knows no libns3-dev: run apt-get update, or name an ns-3 source tree"
    mkdir -p "$apt/lists/partial" "$apt/none"
    echo "deb-src $archive ${suite/\// }" >"$apt/sources.list"
    local options=(-o "Dir::Etc::SourceList=$apt/sources.list" -o "Dir::Etc::SourceParts=$apt/none"
        -o "Dir::State::Lists=$apt/lists" -o "Dir::Cache=$apt" -qq)
    apt-get "${options[@]}" update
    (cd "$1" && apt-get "${options[@]}" source ns3)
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
./ns3 configure --build-profile debug --enable-modules 'manet;aodv' --enable-examples \
    --enable-tests --filter-module-examples-and-tests manet -- -DCMAKE_CXX_FLAGS_DEBUG=-O0
./ns3 build -j "$(nproc)"
./ns3 run 'manet-classic --protocol=aomdv --duration=14 --nodes=16 --flows=8'
./test.py --no-build --suite routing-manet
