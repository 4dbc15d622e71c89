//! Any bytes are refused, or give a message that is written and read back unchanged.

#![no_main]

use manet_core::wire::{Label, Message, MessageKind, olsr};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Message::parse(bytes) {
        Ok(message) => {
            let written = message.to_bytes();
            assert!(written.len() <= bytes.len());
            assert_eq!(MessageKind::of(&written), Some(message.kind()));
            assert_eq!(Message::parse(&written), Ok(message));
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
    if let Ok(packet) = olsr::Packet::parse(bytes) {
        let written = packet.to_bytes();
        assert!(written.len() <= bytes.len());
        assert_eq!(olsr::Packet::parse(&written), Ok(packet));
    }
    let label = Label::parse(bytes).map(Label::to_bytes);
    assert_eq!(label.as_ref(), bytes.first_chunk());
});
