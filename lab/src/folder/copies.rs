//! `study.toml` and its inputs under their own names, with which a folder runs again anywhere.
//!
//! They are copies of what the records hold. One that somebody has changed is theirs, and stays.

use super::files::{self, Stored};
use super::record::FORMAT;
use super::{Folder, OUTPUTS, REPLAY};
use anyhow::{Context, Result};
use manet_scenario::model::is_for_each_run;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

pub const STUDY_FILE: &str = "study.toml";
const HEADER: &str = "\
# The study of this folder. `manet run DIR` runs it again, and with `--set runs=N` adds runs.
# That runs any Python file that it names, so read those first if the folder is not your own.
";

/// A study as a file whose paths lead to copies beside it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Portable {
    pub text: String,
    /// By its path in the folder, where each copy lies among the records.
    pub files: BTreeMap<PathBuf, PathBuf>,
}

/// The path and the digest of each copy, as it was written.
#[derive(Default, Serialize, Deserialize)]
struct Index {
    format: u32,
    copies: BTreeSet<(PathBuf, String)>,
}

impl Index {
    fn of(folder: &Folder) -> Result<Self> {
        Ok(match files::read_json(&index_path(folder))? {
            Stored::Found(index) => index,
            Stored::Absent | Stored::Damaged(_) => Self::default(),
        })
    }

    /// Whether `name` is free, or still as manet wrote it.
    fn may_replace(&self, folder: &Folder, name: &Path) -> bool {
        let path = folder.root().join(name);
        match digest(&path) {
            Ok(digest) => self.copies.contains(&(name.to_owned(), digest)),
            Err(error) => error.kind() == io::ErrorKind::NotFound && !path.is_symlink(),
        }
    }
}

fn index_path(folder: &Folder) -> PathBuf {
    folder.records().join("copies.json")
}

fn digest(path: &Path) -> io::Result<String> {
    let mut hash = Sha256::new();
    io::copy(&mut File::open(path)?, &mut hash)?;
    Ok(format!("{:x}", hash.finalize()))
}

/// Whether a copy may have that path: one that stays in the folder, and that nothing else needs.
pub fn is_free_name(name: &Path) -> bool {
    let mut parts = name.components();
    let is_taken = |first: Component| {
        let mut own = OUTPUTS.iter().chain(&["records", STUDY_FILE, REPLAY]);
        own.any(|it| first.as_os_str() == *it)
    };
    parts.clone().all(|it| matches!(it, Component::Normal(_)))
        && parts.next().is_some_and(|it| !is_taken(it))
}

/// Without `./`.
pub fn plain(path: &Path) -> PathBuf {
    path.components()
        .filter(|it| *it != Component::CurDir)
        .collect()
}

/// Splits a path before its file name, or before an earlier part that stands for several names.
pub fn split_pattern(path: &Path) -> (PathBuf, PathBuf) {
    let parts: Vec<Component> = path.components().collect();
    let varies = |part: &Component| is_pattern(part.as_ref()) || is_for_each_run(part.as_ref());
    let place = parts
        .iter()
        .position(varies)
        .unwrap_or(parts.len().saturating_sub(1));
    (
        parts[..place].iter().collect(),
        parts[place..].iter().collect(),
    )
}

pub fn is_pattern(path: &Path) -> bool {
    path.to_string_lossy().contains(['*', '?'])
}

/// Finds a place in a folder for each input of a study.
pub struct Places<'a> {
    folder: &'a Folder,
    index: Index,
    /// As in [`Portable::files`].
    pub files: BTreeMap<PathBuf, PathBuf>,
}

impl<'a> Places<'a> {
    pub fn new(folder: &'a Folder) -> Result<Self> {
        Ok(Self {
            folder,
            index: Index::of(folder)?,
            files: BTreeMap::new(),
        })
    }

    /// The new text for the path `typed`, which leads into the folder `source`. `members` are the
    /// files that go with it: each one's path from there on, and its place among the records.
    ///
    /// The path stays as it was typed if it can, because a swept one is a value in `runs.csv`.
    pub fn add(
        &mut self,
        typed: &str,
        source: Option<&Path>,
        members: &[(PathBuf, PathBuf)],
    ) -> String {
        let (as_typed, rest) = split_pattern(Path::new(typed));
        let real = |it: &Path| fs::canonicalize(Path::new(".").join(it)).ok();
        let inside = source.and_then(real).zip(real(self.folder.root()));
        let inside = inside.and_then(|(it, root)| Some(it.strip_prefix(root).ok()?.to_owned()));
        let fits = |dir: &PathBuf| {
            let is_in_place = inside.as_ref() == Some(dir);
            // At the top, a pattern would match the report's own files.
            let is_top = plain(dir).as_os_str().is_empty();
            !(is_top && is_pattern(&rest))
                && members.iter().all(|(name, record)| {
                    let name = plain(&dir.join(name));
                    is_free_name(&name)
                        && self.files.get(&name).is_none_or(|other| other == record)
                        && (is_in_place || self.index.may_replace(self.folder, &name))
                })
        };
        // A pattern needs a folder to itself.
        let is_unused =
            |dir: &PathBuf| !is_pattern(&rest) || !self.files.keys().any(|it| it.starts_with(dir));
        let others = ["inputs".to_owned()]
            .into_iter()
            .filter(|_| !is_pattern(&rest));
        let others = others.chain((2..1000).map(|number| format!("inputs-{number}")));
        let others = others.map(PathBuf::from).filter(is_unused);
        let mut choices = inside
            .clone()
            .into_iter()
            .chain([as_typed.clone()])
            .chain(others);
        let Some(dir) = choices.find(fits) else {
            return typed.to_owned();
        };
        for (name, record) in members {
            self.files.insert(plain(&dir.join(name)), record.clone());
        }
        match plain(&dir) == plain(&as_typed) {
            true => typed.to_owned(),
            false => dir.join(rest).to_string_lossy().into_owned(),
        }
    }
}

impl Folder {
    pub fn study_file(&self) -> PathBuf {
        self.root().join(STUDY_FILE)
    }

    /// Replaces the copies of the earlier study. Does nothing, and says so, if `study.toml` is
    /// somebody else's. The caller holds the report's lock.
    pub(super) fn write_copies(&self, portable: &Portable) -> Result<bool> {
        let index = Index::of(self)?;
        if !index.may_replace(self, STUDY_FILE.as_ref()) {
            return Ok(false);
        }
        let text = format!("{HEADER}{}", portable.text);
        let mut copies =
            BTreeSet::from([(STUDY_FILE.into(), format!("{:x}", Sha256::digest(&text)))]);
        let mut changed = Vec::new();
        for (name, record) in &portable.files {
            let record = self.records().join(record);
            let wanted = digest(&record).with_context(|| files::cannot_read(&record))?;
            let is_there = digest(&self.root().join(name)).is_ok_and(|it| it == wanted);
            if index.may_replace(self, name) {
                changed.extend((!is_there).then_some((record, name)));
                copies.insert((name.clone(), wanted));
            }
        }
        // Listed before they exist, so that a command that is killed leaves none that seems foreign.
        let list = |copies| {
            files::write_json(
                &index_path(self),
                &Index {
                    format: FORMAT,
                    copies,
                },
            )
        };
        list(&index.copies | &copies)?;
        for (name, _) in &index.copies {
            let is_stale = is_free_name(name) && !portable.files.contains_key(name);
            if is_stale && index.may_replace(self, name) {
                files::remove(&self.root().join(name))?;
            }
        }
        for (record, name) in changed {
            files::copy(&record, &self.root().join(name))?;
        }
        files::replace(&self.study_file(), |file| file.write_all(text.as_bytes()))?;
        list(copies)?;
        Ok(true)
    }
}
