#!/usr/bin/env bash
# Shows that the model check can fail. It breaks one rule at a time in a copy of rust-core, and
# expects a loop within the quick bounds.
set -euo pipefail
cd "$(dirname "$0")/../.."

# The copy shares the target folder, so that only the two changed crates are compiled.
CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR
copy=$CARGO_TARGET_DIR/broken-rules
rules=rust-core/src/aodv/table/route.rs

make_copy() {
    rm -rf "$copy"
    mkdir -p "$copy"
    cp -r --parents Cargo.lock rust-core verify/model-check "$copy"
    # Under the same version, cargo would take the broken library for the real one in later builds.
    sed -e 's|^members = .*|members = ["verify/model-check"]|' \
        -e 's|version = "[0-9]*\.[0-9]*\.[0-9]*"|version = "0.0.0"|' Cargo.toml >"$copy/Cargo.toml"
    grep -qx 'version = "0.0.0"' "$copy/Cargo.toml"
    printf '\n[[bin]]\nname = "broken-rule"\npath = "src/main.rs"\n' \
        >>"$copy/verify/model-check/Cargo.toml"
}

# expect_loops NAME CODE REPLACEMENT [PROTOCOL...]; without protocols, all of them.
expect_loops() {
    local name=$1 code=$2 replacement=$3 source report status=0
    shift 3
    if [[ $(grep -cF "$code" "$rules") != 1 ]]; then
        echo "$0: $rules no longer has exactly one line with: $code" >&2
        exit 1
    fi
    source=$(<"$rules")
    printf '%s\n' "${source/"$code"/"$replacement"}" >"$copy/$rules"
    cargo build --quiet --manifest-path "$copy/Cargo.toml" --bin broken-rule

    report=$("$CARGO_TARGET_DIR/debug/broken-rule" quick "$@") || status=$?
    echo "$name:"
    grep ': LOOP' <<<"$report" | sed 's/^/  /' || true
    local searched looping
    searched=$(grep -E '^[a-z0-9-]+: (LOOP|no loop)' <<<"$report" | cut -d: -f1 | sort -u)
    looping=$(grep ': LOOP' <<<"$report" | cut -d: -f1 | sort -u) || true
    if [[ $status != 1 || $searched != "$looping" ]]; then
        printf '%s\n%s: a protocol shows no loop with %s\n' "$report" "$0" "$name" >&2
        exit 1
    fi
}

make_copy
expect_loops "no sequence increase on a break" \
    'self.seq = self.seq.map(SeqNo::next);' ''
# A single path is replaced only by a shorter one, so those protocols do not need this rule.
expect_loops "no advertised hop count" \
    'offer.senders_rank() < rank' 'offer.senders_rank() < rank || true' \
    aomdv classic-aomdv md-aodv dispersity-aomdv am-aodv aca
