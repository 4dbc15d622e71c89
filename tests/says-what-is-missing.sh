#!/usr/bin/env bash
# ./manet and the module's CMake build, on pretended systems that each lack something.
set -euo pipefail

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
failures=0

# A PATH with nothing but basic tools, so that no real apt-get, sudo or cargo can run.
fresh_system() {
    rm -rf "${work:?}/bin" "$work/calls" "$work/build"
    mkdir "$work/bin"
    touch "$work/calls"
    for tool in bash env dirname readlink sed sort head c++ as ld make cmake uname; do
        ln -s "$(command -v "$tool")" "$work/bin/"
    done
}

# pretend COMMAND SCRIPT
pretend() {
    printf '#!/bin/sh\n%s\n' "$2" >"$work/bin/$1"
    chmod +x "$work/bin/$1"
}

# pretend_debian USER_ID: every package but libns3-dev is installed.
pretend_debian() {
    pretend cargo 'echo "cargo 1.200.0 (0 2030-01-01)"'
    pretend id "echo $1"
    pretend dpkg-query 'case "$*" in *libns3-dev) exit 1 ;; *) echo installed ;; esac'
    pretend apt-get "echo \"apt-get \$*\" >>'$work/calls'"
}

pretend_ns3() {
    rm -rf "$work/ns 3"
    mkdir -p "$work/ns 3/include/ns3" "$work/ns 3/lib"
    touch "$work/ns 3/include/ns3/simulator.h" "$work/ns 3/lib/libns$1-core.so"
}

# expect STATUS PATTERN COMMAND...: one line of its output, or of the calls that it made, matches.
expect() {
    local status=0
    env -i PATH="$work/bin" HOME="$work" CARGO_TARGET_DIR="$work/target" "${@:3}" \
        >"$work/output" 2>&1 || status=$?
    if ((status == $1)) && grep -qE -e "$2" "$work/output" "$work/calls"; then
        echo "ok: $2"
    else
        echo "FAILED: expected status $1 and \"$2\", got status $status and:"
        cat "$work/output" "$work/calls"
        failures=$((failures + 1))
    fi
}

mkdir -p "$work/target/release"
# shellcheck disable=SC2016 # The pretended tool expands these.
printf '#!/bin/sh\necho "ran in $(pwd) with $#: $*"\n' >"$work/target/release/manet"
chmod +x "$work/target/release/manet"
cd "$work"

fresh_system
expect 1 'cargo was not found: install Rust [0-9.]+ or newer' "$checkout/manet"
pretend cargo 'echo "cargo 1.9.0 (0 2016-01-01)"'
expect 1 'Rust 1.9.0 is too old: install Rust [0-9.]+ or newer' "$checkout/manet"

fresh_system
pretend_debian 0
expect 0 '^manet: installing the missing packages libns3-dev$' "$checkout/manet"
expect 0 '^apt-get install .*recommends libns3-dev$' "$checkout/manet"
expect 0 "^ran in $work with 2: run my study$" "$checkout/manet" run "my study"
expect 1 'no ns-3 in nowhere: NS3_PREFIX must' NS3_PREFIX=nowhere "$checkout/manet"
pretend apt-get 'exit 100'
expect 1 'could not be installed; as root, run: .* install libns3-dev$' "$checkout/manet"

fresh_system
pretend_debian 1000
expect 1 'there is no sudo; as root, run: .* install libns3-dev$' "$checkout/manet"
pretend sudo "echo \"sudo \$*\" >>'$work/calls'"
expect 0 '^sudo .*apt-get install .* libns3-dev$' "$checkout/manet"

fresh_system
pretend_ns3 3.44
pretend cargo 'echo "cargo 1.200.0 (0 2030-01-01)"'
expect 0 '^ran in' NS3_PREFIX="ns 3" "$checkout/manet"
rm "$work/bin/c++"
expect 1 'install these programs, then try again: c\+\+$' NS3_PREFIX="ns 3" "$checkout/manet"

configure=(cmake -S "$checkout/ns3-glue" -B "$work/build" -DCMAKE_FIND_USE_CMAKE_SYSTEM_PATH=OFF)
fresh_system
expect 1 'manet: cargo was not found: install Rust [0-9.]+ or newer' "${configure[@]}"
pretend cargo 'echo "cargo 1.9.0 (0 2016-01-01)"'
expect 1 'manet: .*cargo is release 1.9.0: install Rust [0-9.]+ or newer' "${configure[@]}"
pretend cargo 'echo "cargo 1.200.0 (0 2030-01-01)"'
expect 1 'manet: no ns-3 in /nowhere: install .* or set NS3_PREFIX' "${configure[@]}" \
    -DNS3_PREFIX=/nowhere
pretend_ns3 3.30
expect 1 'manet: ns-3.30 in .*/ns 3 is not supported: it must be 3.35 to 3.48$' "${configure[@]}" \
    -DNS3_PREFIX="$work/ns 3"
pretend_ns3 3.44
expect 1 'manet: the ns-3 in .*/ns 3 was built without its module energy$' "${configure[@]}" \
    -DNS3_PREFIX="$work/ns 3"

((failures == 0))
