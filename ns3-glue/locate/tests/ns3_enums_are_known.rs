//! Reads enums from the installed ns-3's headers, so that a release with a new way to lose a packet
//! or a new kind of message fails here instead of being miscounted. It needs libclang.

use std::collections::BTreeMap;
use std::fs;
use std::sync::LazyLock;

use manet_core::wire::MessageKind;
use manet_ns3_locate::Ns3;

type Enumerators = BTreeMap<&'static str, u8>;

const HEADERS: &str = r#"
#include "ns3/aodv-packet.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/wifi-mac.h"
"#;

static BINDINGS: LazyLock<String> = LazyLock::new(|| {
    let ns3 = Ns3::chosen().unwrap();
    let builder = bindgen::builder()
        .header_contents("probe.hpp", HEADERS)
        .clang_arg(format!("-std={}", ns3.cpp_standard().replace("23", "2b")))
        .clang_arg(format!("-I{}", ns3.include_dir.display()))
        .allowlist_type("ns3::(WifiMacDropReason|Ipv4L3Protocol_DropReason|aodv::MessageType)")
        .allowlist_recursively(false)
        .ignore_functions()
        .ignore_methods()
        .generate_comments(false)
        .formatter(bindgen::Formatter::None);
    builder.generate().unwrap().to_string()
});

/// Bindgen writes each as `pub const ns3_Enum_NAME : ns3_Enum = 1 ;`.
fn enumerators(name: &str) -> Enumerators {
    let start = format!("pub const ns3_{}_", name.replace("::", "_"));
    let constants = BINDINGS.split(';').filter_map(|item| {
        let (enumerator, rest) = item.split_once(&start)?.1.split_once(':')?;
        let number = rest.split_once('=')?.1.trim().parse().unwrap();
        Some((enumerator.trim(), number))
    });
    constants.collect()
}

/// Those of `reasons` for which the tool's loss accounting has no `case`.
fn unaccounted(scope: &str, reasons: &Enumerators) -> Vec<&'static str> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../lab/sim/cpp");
    let files = fs::read_dir(folder).unwrap();
    let code: String = files
        .map(|file| fs::read_to_string(file.unwrap().path()).unwrap())
        .collect();
    let has_case = |name: &str| code.contains(&format!("case {scope}{name}:"));
    reasons
        .keys()
        .copied()
        .filter(|name| !has_case(name))
        .collect()
}

#[test]
fn the_accounting_knows_every_reason_for_which_the_mac_drops() {
    let reasons = enumerators("WifiMacDropReason");
    assert!(reasons.contains_key("WIFI_MAC_DROP_REACHED_RETRY_LIMIT"));
    assert_eq!(unaccounted("", &reasons), [""; 0]);
}

#[test]
fn the_accounting_knows_every_reason_for_which_ip_drops() {
    let reasons = enumerators("Ipv4L3Protocol::DropReason");
    assert!(reasons.contains_key("DROP_TTL_EXPIRED"));
    assert_eq!(unaccounted("Ipv4L3Protocol::", &reasons), [""; 0]);
}

#[test]
fn the_core_knows_every_message_of_ns3s_aodv_by_the_same_number() {
    let types = enumerators("aodv::MessageType");
    let expected = [
        ("AODVTYPE_RREQ", MessageKind::Request, 24),
        ("AODVTYPE_RREP", MessageKind::Reply, 20),
        ("AODVTYPE_RERR", MessageKind::Error, 12),
        ("AODVTYPE_RREP_ACK", MessageKind::Ack, 2),
    ];
    assert_eq!(types.len(), expected.len(), "{types:?}");
    for (name, kind, length) in expected {
        // No flags, and a count of one. The addresses differ, or a reply would be a HELLO.
        let start = [types[name], 0, 0, 1];
        let message: Vec<u8> = start.into_iter().chain(1..).take(length).collect();
        assert_eq!(MessageKind::of(&message), Some(kind), "{name}");
    }
}
