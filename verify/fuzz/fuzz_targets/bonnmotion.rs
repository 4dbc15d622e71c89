//! BonnMotion's native form.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| manet_fuzz::read_movement("bonnmotion", bytes));
