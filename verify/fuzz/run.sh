#!/usr/bin/env bash
# Usage: verify/fuzz/run.sh TARGET [SECONDS]
# Needs a nightly toolchain and `cargo install cargo-fuzz`.
set -euo pipefail
cd "$(dirname "$0")/../.."
target=${1:?name a target: packet, router, traces or study}
folder=verify/fuzz

# libFuzzer adds what it finds to the first folder, and only reads the others.
corpora=("$folder/corpus/$target")
mkdir -p "${corpora[0]}"
if [[ -d $folder/seeds/$target ]]; then
    corpora+=("$folder/seeds/$target")
fi
if [[ $target == study ]]; then
    corpora+=(examples/studies)
fi

# The code under test is safe Rust, so overflow checks do more for it than a sanitiser.
exec cargo +nightly fuzz run --fuzz-dir "$folder" --sanitizer none --debug-assertions \
    --codegen-units 16 "$target" "${corpora[@]}" -- \
    -max_total_time="${2:-120}" -timeout=60 -len_control=20 -print_final_stats=1
