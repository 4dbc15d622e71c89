//! Does what the tutorial says, with runs cut short.

use crate::support::*;
use std::fs;

#[test]
fn every_command_works_and_every_file_that_is_named_exists() {
    let tutorial = fs::read_to_string(repository("docs/tutorial.md")).unwrap();
    let parts: Vec<_> = tutorial.split("```").collect();
    let (desk, mut commands, mut files) = (Desk::new(), 0, 0);
    for pair in parts.chunks(2) {
        // A file must exist when the reader is told of it. A later study may remove a replay.
        for file in pair[0].split('`').filter(|it| it.starts_with("results/")) {
            assert!(desk.path(file).is_file(), "{file}");
            files += 1;
        }
        let Some(block) = pair.get(1) else { break };
        // The sentence before a block ends with the name of its file.
        let file = pair[0].rsplit('`').nth(1).unwrap_or_default();
        match block.split_once('\n').unwrap() {
            ("sh", lines) => lines.lines().for_each(|line| {
                desk.succeed(&shortened(line.strip_prefix("./manet ").unwrap()));
                commands += 1;
            }),
            ("toml" | "python", text) => {
                let so_far = fs::read_to_string(desk.path(file)).unwrap_or_default();
                desk.write(file, so_far + text);
            }
            (language, _) => assert_eq!(language, "text"),
        }
    }
    assert!(commands >= 8 && files >= 6, "{commands} {files}");
}

fn shortened(line: &str) -> String {
    match line.split(' ').next() {
        Some("compare") => format!("{line} --nodes 12 --flows 2 --duration 5 --runs 2"),
        Some("run") => format!("{line} --set duration=12s --set traffic.start=1s --set runs=1"),
        _ => line.to_owned(),
    }
}
