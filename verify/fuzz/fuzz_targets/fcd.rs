//! SUMO's floating car data as XML.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| manet_fuzz::read_movement("fcd", bytes));
