//! The native form of BonnMotion's DisasterArea.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| manet_fuzz::read_movement("disaster-area", bytes));
