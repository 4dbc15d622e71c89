//! `study.toml` and its inputs under their own names, with which a folder runs again anywhere.
//!
//! They are copies of what the records hold. One that somebody has changed is theirs, and stays.

use super::Folder;
use super::files::{self, Stored};
use super::places::is_free_name;
use super::record::FORMAT;
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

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
pub struct Index {
    format: u32,
    copies: BTreeSet<(PathBuf, String)>,
}

impl Index {
    pub fn of(folder: &Folder) -> Result<Self> {
        Ok(match files::read_json(&index_path(folder))? {
            Stored::Found(index) => index,
            Stored::Absent | Stored::Damaged(_) => Self::default(),
        })
    }

    /// Whether `name` is free, or still as manet wrote it.
    pub fn may_replace(&self, folder: &Folder, name: &Path) -> bool {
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
