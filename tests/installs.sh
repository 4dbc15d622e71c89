#!/usr/bin/env bash
# Installs the tool from the last commit and from a package, and uses each away from the checkout.
# Each is a whole release build, so tests/run leaves this out.
#
# usage: tests/installs.sh [git] [package]
set -euo pipefail

# shellcheck source=scripts/requirements.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/requirements.sh"
require_rust
# shellcheck disable=SC2119 # It needs no further packages.
require_ns3

desk=$(mktemp -d --tmpdir 'manet installs.XXXXXX')
trap 'rm -rf "$desk"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$desk/target}

ways=("$@")
((${#ways[@]} > 0)) || ways=(git package)
for way in "${ways[@]}"; do
    mkdir "$desk/$way"
    cd "$desk/$way"
    case $way in
    git)
        cargo install --locked --root . --git "file://${checkout// /%20}" \
            --rev "$(git -C "$checkout" rev-parse HEAD)" manet
        ;;
    package)
        mkdir sources
        tar -xzf "$("$checkout/scripts/package.sh")" -C sources --strip-components=1
        cargo install --locked --root . --path sources/manet
        rm -rf sources
        ;;
    *) stop "there is no way to install called \"$way\"; use git or package" ;;
    esac

    cp "$checkout/lab/tests/fixtures/tiny.toml" .
    bin/manet run tiny.toml
    grep -q '^ns3-aodv,' results/tiny/runs.csv
    bin/manet reproduce dispersity-aomdv --quick --set runs=2 --set duration=3s --set nodes.count=20
    grep -q '^dispersity-aomdv,printed (quick),' results/papers-quick/claims.csv
    [[ -s results/papers-quick/figures/dispersity-aomdv-printed-figure-4.pdf ]]
    echo "manet: the installation from $way works"
done
