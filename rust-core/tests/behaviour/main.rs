//! The routers' behaviour, on a network with a virtual clock and scripted links.

mod ants;
mod attacks;
mod bad_packets;
mod bounded_state;
mod breaks;
mod congestion;
mod copies;
mod discovery;
mod fairness;
mod fingerprints;
mod gateways;
mod hellos;
mod hop_by_hop;
mod ideas;
mod known_faults;
mod layers;
mod lean;
mod multipath;
mod new_protocol;
mod parameters;
mod priority;
mod random_networks;
mod slow_links;
mod support;
mod textbook;
mod trust;
