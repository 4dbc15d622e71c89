//! One router, of any protocol and parameter values, under any sequence of events.

#![no_main]

#[path = "../../../rust-core/tests/behaviour/support/events/mod.rs"]
mod events;

use manet_core::{Config, Router, protocols};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((&choice, bytes)) = bytes.split_first() {
        let protocol = &protocols()[usize::from(choice) % protocols().len()];
        let config = Config::new(protocol.name).expect("it is in the registry");
        events::play(config, |config| Router::new(config, 1).ok(), bytes, |_| {});
    }
});
