//! The files that `mobility.files` stands for, and the names of their nodes.

use super::numbering::natural_order;
use crate::limits::MAX_NODES;
use glob::{MatchOptions, Pattern};
use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

/// With its files in place of each pattern and each folder. One that has none stays as it is.
pub fn expanded(entries: &[PathBuf]) -> Vec<PathBuf> {
    let files = |entry: &PathBuf| match matches(entry) {
        Some(files) if !files.is_empty() => files,
        _ => vec![entry.clone()],
    };
    entries.iter().flat_map(files).collect()
}

pub(super) fn is_pattern(path: &Path) -> bool {
    path.is_dir() || !path.exists() && path.to_string_lossy().contains(['*', '?', '['])
}

fn matches(entry: &Path) -> Option<Vec<PathBuf>> {
    if !is_pattern(entry) {
        return None;
    }
    // The folder of the study may have brackets in its name.
    let folder = entry
        .ancestors()
        .find(|it| it.exists())
        .unwrap_or(Path::new(""));
    let rest = entry.strip_prefix(folder).ok()?;
    let rest = if entry.is_dir() { Path::new("*") } else { rest };
    let pattern = Path::new(&Pattern::escape(folder.to_str()?)).join(rest);
    let options = MatchOptions {
        require_literal_leading_dot: true,
        ..MatchOptions::new()
    };
    let found = glob::glob_with(pattern.to_str()?, options).ok()?.flatten();
    let mut files: Vec<PathBuf> = found
        .filter(|it| it.is_file())
        .take(MAX_NODES as usize + 1)
        .collect();
    files.sort_by_cached_key(|path| natural_order(&path.to_string_lossy()));
    Some(files)
}

/// For each path, the name of its node and a file name from which that name follows again.
///
/// A node has its file's name without the ending. Where that does not tell all apart, it has the
/// names of as many folders before it as do, or else the ending too.
pub(super) fn names(paths: &[PathBuf]) -> Vec<(String, String)> {
    let name = |path: &PathBuf, folders: usize, with_ending: bool| {
        let parts = path.components().rev().filter_map(|part| match part {
            Component::Normal(name) => Some(name.to_string_lossy()),
            _ => None,
        });
        let mut parts: Vec<_> = parts.take(folders + 1).collect();
        parts.reverse();
        let (stem, ending) = split_ending(parts.last().map_or("", |it| it));
        let mut node: String = parts
            .iter()
            .rev()
            .skip(1)
            .rev()
            .map(|it| format!("{it}_"))
            .collect();
        node += stem;
        if with_ending {
            node += &ending.replace('.', "_");
        }
        // Without an ending, a point in a folder's name would begin one.
        let kept = format!(
            "{node}{}",
            if ending.is_empty() && node != stem {
                ".log"
            } else {
                ending
            }
        );
        (node, kept)
    };
    let depth = paths
        .iter()
        .map(|it| it.components().count())
        .max()
        .unwrap_or(0);
    let ways = [false, true]
        .into_iter()
        .flat_map(|ending| (0..depth).map(move |folders| (folders, ending)));
    let all = |(folders, ending)| {
        paths
            .iter()
            .map(|it| name(it, folders, ending))
            .collect::<Vec<_>>()
    };
    let are_distinct = |names: &Vec<(String, String)>| {
        names.iter().map(|it| &it.0).collect::<BTreeSet<_>>().len() == names.len()
    };
    ways.map(all)
        .find(are_distinct)
        .unwrap_or_else(|| all((0, false)))
}

/// `uav.1.csv.gz` has the ending `.csv.gz`, and `uav.1` has none.
fn split_ending(name: &str) -> (&str, &str) {
    let unpacked = name.strip_suffix(".gz").unwrap_or(name);
    let stem = match unpacked.rsplit_once('.') {
        Some((stem, ending)) if !stem.is_empty() && ending.starts_with(char::is_alphabetic) => stem,
        _ if unpacked.is_empty() => name,
        _ => unpacked,
    };
    name.split_at(stem.len())
}
