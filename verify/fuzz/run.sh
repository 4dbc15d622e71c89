#!/usr/bin/env bash
# Usage: verify/fuzz/run.sh TARGET [SECONDS], or verify/fuzz/run.sh --build
set -euo pipefail
cd "$(dirname "$0")/../.."
target=${1:?name a target of verify/fuzz/fuzz_targets}
folder=verify/fuzz

# The code under test is safe Rust, so overflow checks do more for it than a sanitiser. Without
# one, stable Rust can add the counters that guide libFuzzer.
flags=(--cfg fuzzing -C debug-assertions -C passes=sancov-module)
for option in level=4 inline-8bit-counters pc-table trace-compares; do
    flags+=(-C "llvm-args=-sanitizer-coverage-$option")
done
export RUSTFLAGS=${flags[*]}
# With --target, cargo keeps these flags away from build scripts.
options=(--quiet --release --manifest-path "$folder/Cargo.toml" --target "$(rustc --print host-tuple)")
if [[ $target == --build ]]; then
    exec cargo build "${options[@]}"
fi

# libFuzzer adds what it finds to the first folder, and only reads the others.
corpora=("$folder/corpus/$target")
mkdir -p "${corpora[0]}" "$folder/artifacts"
if [[ -d $folder/seeds/$target ]]; then
    corpora+=("$folder/seeds/$target")
fi
if [[ $target == study ]]; then
    corpora+=(examples/studies)
fi

# Any bytes are a valid sequence of events, so those targets need no seeds, but long inputs at once.
len_control=20
if [[ $target == host || $target == router ]]; then
    len_control=0
fi

exec cargo run "${options[@]}" --bin "$target" -- "${corpora[@]}" \
    -artifact_prefix="$folder/artifacts/$target-" -max_total_time="${2:-120}" -timeout=60 \
    -len_control="$len_control" -print_final_stats=1
