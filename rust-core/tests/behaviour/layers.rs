//! Each layer of the crate uses only those below it, so there is no circle of imports.

use std::fs;
use std::path::Path;

/// From the bottom. The modules of one layer do not know each other.
const LAYERS: &[&[&str]] = &[
    &["finite", "time"],
    &["config", "wire"],
    &["host"],
    &["store", "mac", "uplink"],
    &["node", "attack"],
    &["idea"],
    &["on_demand", "hop_by_hop"],
    &["protocols"],
    &["router"],
];

fn layer_of(module: &str) -> usize {
    let layer = LAYERS.iter().position(|layer| layer.contains(&module));
    layer.unwrap_or_else(|| panic!("{module} is in no layer"))
}

/// The code of a file, or of all files in a folder, without its comments.
fn code_in(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .map(|entry| code_in(&entry.unwrap().path()))
            .collect(),
        Err(_) => {
            let text = fs::read_to_string(path).unwrap();
            text.lines()
                .filter(|line| !line.trim_start().starts_with("//"))
                .collect()
        }
    }
}

#[test]
fn a_module_uses_only_lower_layers() {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for path in fs::read_dir(&sources)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let module = path.file_stem().unwrap().to_str().unwrap();
        if module == "lib" {
            continue;
        }
        for rest in code_in(&path).split("crate::").skip(1) {
            let used = rest
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .next()
                .unwrap();
            assert!(
                used == module || layer_of(used) < layer_of(module),
                "{module} uses {used}"
            );
        }
    }
    assert!(!code_in(&sources.join("on_demand/table")).contains("mechanisms"));
}
