//! A table, or one for each node.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| manet_fuzz::read_movement("table", bytes));
