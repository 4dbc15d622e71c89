//! A movement file of any format, an activity file and a traffic file, in that order.

#![no_main]

use manet_fuzz::Input;
use serde_json::json;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input::of(bytes);
    let [movement, activity, traffic] =
        [0, 1, 2].map(|part| input.files.get(part).cloned().flatten());
    let mut keys = Vec::new();
    match movement {
        Some(file) => input.mobility.extend([
            ("model".into(), json!("file")),
            ("file".into(), json!(file)),
            ("activity_file".into(), json!(activity)),
        ]),
        None => {
            input.mobility.clear();
            keys.push(("nodes.count", json!(4)));
        }
    }
    if let Some(file) = traffic {
        keys.extend([
            ("traffic.kind", json!("file")),
            ("traffic.file", json!(file)),
        ]);
    }
    input.check(keys);
});
