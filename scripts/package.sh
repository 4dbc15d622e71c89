#!/usr/bin/env bash
# Packs the tool's crates into one archive that installs without the checkout, and prints its path.
set -euo pipefail

# shellcheck source=scripts/requirements.sh
source "$(dirname "${BASH_SOURCE[0]}")/requirements.sh"
require_rust
cd "$checkout"

version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
out=$checkout/build/package
bundle=$out/manet-$version
rm -rf "$out"
mkdir -p "$bundle"
cargo package --quiet --workspace --exclude manet-model-check --no-verify --allow-dirty \
    --target-dir "$out/cargo" ||
    stop "cargo could not pack the crates; packing several at once needs Rust 1.90 or newer"

# The crates are in no registry, so the bundle tells cargo where they find each other.
printf '[workspace]\nresolver = "3"\nmembers = ["manet"]\n\n[patch.crates-io]\n' >"$bundle/Cargo.toml"
for crate in "$out"/cargo/package/*.crate; do
    name=$(basename "$crate" "-$version.crate")
    mkdir "$bundle/$name"
    tar -xzf "$crate" -C "$bundle/$name" --strip-components=1 --exclude=Cargo.lock
    [[ $name == manet ]] || echo "$name.path = \"$name\"" >>"$bundle/Cargo.toml"
done
cp Cargo.lock COPYRIGHT LICENSE "$bundle"
cargo update --quiet --workspace --manifest-path "$bundle/Cargo.toml"
tar -czf "$bundle.tar.gz" -C "$out" "manet-$version"
rm -rf "$bundle" "$out/cargo"
echo "$bundle.tar.gz"
