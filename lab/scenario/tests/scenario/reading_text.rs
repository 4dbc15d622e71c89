use crate::support::*;
use flate2::{Compression, write::GzEncoder};
use manet_scenario::limits::{MAX_FILE_BYTES, MAX_LINE_BYTES};
use manet_scenario::text::read_to_string;
use std::io::Write;

const TEXT: &str = "# Zürich, 東京 🚗\n0 1 2\n\n0 3 4 10 5 6\n";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn every_way_to_save(text: &str) -> Vec<Vec<u8>> {
    let mut saved = Vec::new();
    for end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", text.replace('\n', end));
            let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.into_bytes(), little, big] {
                saved.extend([gzip(&bytes), bytes]);
            }
        }
    }
    saved
}

#[test]
fn text_is_the_same_however_it_was_saved() {
    for bytes in every_way_to_save(TEXT) {
        let path = file(&bytes);
        assert_eq!(
            read_to_string(&path, 1000).as_deref(),
            Ok(TEXT),
            "{bytes:?}"
        );
        let inputs = examine(&moving_as(&path)).inputs;
        // From sha256sum.
        assert_eq!(
            inputs.files[0].sha256,
            "35c7e1192417b724fd9b91e010f88388b0be78bfebc8ab5990290c9260c570cc"
        );
    }
}

#[test]
fn line_numbers_hold_across_buffers() {
    // Three-byte lines put a CR and its LF on either side of any power of two.
    let text = format!("{}nonsense", "#\r\n".repeat(70_000));
    assert_refused(
        &moving_as(&file(text)),
        Some(70_001),
        "`nonsense` is not understood",
    );
}

#[test]
fn a_code_page_is_refused_in_text_but_harmless_in_a_traces_comments() {
    let path = file(b"0 1 2\n# Z\xfcrich\n0 3 4\n");
    let error = read_to_string(&path, 1000).unwrap_err();
    let expected = ":2: `# Z\u{fffd}rich` is not Unicode text; save the file as UTF-8";
    assert_eq!(error.to_string(), format!("{}{expected}", path.display()));
    assert_eq!(moving_as(&path).world().node_count(), 2);
}

#[test]
fn pasted_spaces_and_the_marks_of_joined_files_are_blanks() {
    let path = file("\u{feff}0 1 2\n\u{feff}0\u{a0}3\u{a0}4\n");
    assert_passes(&moving_as(&path).world(), 1, &[(0.0, 3.0, 4.0)]);
}

#[test]
fn what_is_not_text_is_refused() {
    let utf32: Vec<u8> = TEXT
        .chars()
        .flat_map(|c| u32::from(c).to_le_bytes())
        .collect();
    assert_refused(&moving_as(&file(utf32)), Some(1), "save the file as UTF-8");
    let packed = gzip(TEXT.as_bytes());
    assert_refused(
        &moving_as(&file(&packed[..packed.len() - 9])),
        None,
        "damaged",
    );
    let folder = tempfile::tempdir().unwrap();
    assert!(
        read_to_string(folder.path(), 1000)
            .unwrap_err()
            .message
            .contains("regular file")
    );
}

#[test]
fn size_is_refused_before_any_line_is_read() {
    let sparse = file("nonsense\n");
    let handle = std::fs::OpenOptions::new()
        .write(true)
        .open(&sparse)
        .unwrap();
    handle.set_len(MAX_FILE_BYTES + 1).unwrap();
    assert_refused(&moving_as(&sparse), None, "limit of 256 MiB");

    // A gigabyte, of which only the limit is unpacked.
    let bomb = file(gzip(&[0; 1 << 20]).repeat(1024));
    let error = read_to_string(&bomb, 8 << 20).unwrap_err();
    assert!(
        error.message.ends_with("limit of 8 MiB after gunzip"),
        "{error}"
    );
    assert_eq!(
        read_to_string(&file(gzip(&[b'\n'; 100])), 100)
            .unwrap()
            .len(),
        100
    );
}

#[test]
fn an_endless_line_is_refused() {
    let path = file(vec![b'1'; MAX_LINE_BYTES + 1]);
    assert_refused(
        &moving_as(&path),
        Some(1),
        "longer than the limit of 16 MiB",
    );
}
