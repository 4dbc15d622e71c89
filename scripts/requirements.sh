# shellcheck shell=bash
# Sourced by ./manet and the test commands: installs what is missing, or says what to install.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

stop() {
    echo "manet: $*" >&2
    exit 1
}

require_rust() {
    local oldest found
    oldest=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$checkout/Cargo.toml")
    # rustup changes the PATH only of shells that start after it.
    command -v cargo >/dev/null || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
    local advice="install Rust $oldest or newer with rustup (https://rustup.rs), then try again"
    found=$(cargo --version 2>/dev/null) || stop "cargo was not found: $advice"
    found=${found#cargo }
    found=${found%%[ -]*}
    if [[ $(printf '%s\n' "$oldest" "$found" | sort -V | head -n 1) != "$oldest" ]]; then
        stop "Rust $found is too old: $advice ('rustup update stable' if you have rustup)"
    fi
}

has_apt() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null
}

# require_packages PACKAGE...: does nothing on a system without apt.
require_packages() {
    has_apt || return 0
    local package missing=() as_root=()
    for package; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]} > 0)) || return 0
    local by_hand="as root, run: apt-get update && apt-get install ${missing[*]}"
    if [[ $(id -u) != 0 ]]; then
        command -v sudo >/dev/null || stop "packages are missing and there is no sudo; $by_hand"
        as_root=(sudo)
    fi
    echo "manet: installing${as_root[*]:+ with sudo} the missing packages ${missing[*]}" >&2
    # One unreachable source need not stop the installation. Standard output is the tool's.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2 ||
        stop "the packages could not be installed; $by_hand"
}

# require_commands COMMAND...: for systems on which require_packages can do nothing.
require_commands() {
    local name missing=()
    for name; do
        command -v "$name" >/dev/null || missing+=("$name")
    done
    ((${#missing[@]} == 0)) || stop "install these programs, then try again: ${missing[*]}"
}

# require_ns3 [PACKAGE...]: a C++ compiler and an ns-3, along with any other packages.
require_ns3() {
    if [[ -n ${NS3_PREFIX:-} ]]; then
        [[ -f $NS3_PREFIX/include/ns3/simulator.h ]] ||
            stop "no ns-3 in $NS3_PREFIX: NS3_PREFIX must name the folder that holds include/ns3 and lib"
        # Cargo and CMake run in other folders.
        NS3_PREFIX=$(cd "$NS3_PREFIX" && pwd)
        require_packages g++ "$@"
    elif has_apt; then
        require_packages g++ libns3-dev libgsl-dev libsqlite3-dev libxml2-dev "$@"
    elif [[ ! -f /usr/include/ns3/simulator.h && ! -f /usr/local/include/ns3/simulator.h ]]; then
        stop "this system has no apt, so install g++ and ns-3 (3.37 to 3.48, with headers and shared" \
            "libraries) yourself, and set NS3_PREFIX to the folder that holds its include/ns3 and lib"
    fi
    require_commands c++
}
