pub mod events;
mod invariants;
mod network;
mod observe;
pub mod olsr;
mod radio;

use std::net::Ipv4Addr;
use std::time::Duration;

use manet_core::wire::{Extensions, Message, Reply, Request, RouteError, Unreachable};
use manet_core::{Config, Family, Neighbour, Protocol, Value};
pub use network::{Network, Noise};
pub use radio::ip_start;

/// 0 reaches 3 through 1 or 2.
pub const DIAMOND: &[(usize, usize)] = &[(0, 1), (0, 2), (1, 3), (2, 3)];
/// 0 reaches 4 through 1, 2 or 3.
pub const THREE_ARMS: &[(usize, usize)] = &[(0, 1), (0, 2), (0, 3), (1, 4), (2, 4), (3, 4)];

pub fn chain(nodes: usize) -> Vec<(usize, usize)> {
    (1..nodes).map(|node| (node - 1, node)).collect()
}

/// A protocol's name, followed by any `Parameter=value`.
pub fn config(text: &str) -> Config {
    let mut words = text.split_whitespace();
    let mut config = match words.next().unwrap() {
        "on-demand-idea" => Config::for_idea(Family::OnDemand),
        "hop-by-hop-idea" => Config::for_idea(Family::HopByHop),
        "link-state-idea" => Config::for_idea(Family::LinkState),
        name => Config::new(name).unwrap(),
    };
    for (name, value) in words.map(|word| word.split_once('=').unwrap()) {
        config.set(name, value).unwrap();
    }
    config
}

pub fn on_demand_protocols() -> impl Iterator<Item = &'static Protocol> {
    manet_core::protocols()
        .iter()
        .chain(manet_core::examples())
        .filter(|protocol| protocol.family() == Family::OnDemand)
}

/// Runs `test` for every on-demand protocol; the output of a failed test ends with the one at fault.
pub fn for_each_protocol(test: impl Fn(&str)) {
    for protocol in on_demand_protocols() {
        println!("{}", protocol.name);
        test(protocol.name);
    }
}

/// Whether the protocol rescues the packet that meets a break.
pub fn rescues(protocol: &str) -> bool {
    config(protocol).value("Base") == Some(Value::Choice("manet"))
}

pub fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

pub fn address(node: usize) -> Ipv4Addr {
    Ipv4Addr::from_bits(0x0a00_0001 + node as u32)
}

pub fn node_of(address: Ipv4Addr) -> usize {
    address.to_bits().wrapping_sub(0x0a00_0001) as usize
}

pub fn neighbour(node: usize) -> Neighbour {
    Neighbour {
        address: address(node),
        interface: 1,
    }
}

pub fn request(originator: usize, sequence: u32, destination: usize) -> Request {
    Request {
        gratuitous: false,
        destination_only: false,
        hop_count: 0,
        id: sequence,
        destination: address(destination),
        destination_sequence: None,
        originator: address(originator),
        originator_sequence: sequence,
        extensions: Extensions::default(),
    }
}

pub fn reply(destination: usize, sequence: u32, hop_count: u8, originator: usize) -> Reply {
    Reply {
        repair: false,
        ack_required: false,
        hop_count,
        destination: address(destination),
        destination_sequence: sequence,
        originator: address(originator),
        lifetime: 10_000,
        extensions: Extensions::default(),
    }
}

pub fn route_error(destination: usize, sequence: u32) -> Message {
    let unreachable = vec![Unreachable {
        destination: address(destination),
        sequence,
    }];
    Message::Error(RouteError {
        unreachable,
        ..RouteError::default()
    })
}
