//! The copies of users' ideas that runs import, so that an edit cannot reach a study under way.

use super::places::plain;
use super::{Folder, files, record};
use crate::study::Study;
use crate::study::idea::Idea;
use anyhow::{Context, Result};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::Write;
use std::path::{Component, Path, PathBuf};

/// An idea's file, and those from beside it that it imports or reads.
pub struct Snapshot {
    pub digest: String,
    files: BTreeMap<String, Vec<u8>>,
}

/// By the contender's label.
pub type Snapshots = BTreeMap<String, Snapshot>;

pub fn snapshots(study: &Study) -> Result<Snapshots> {
    let mut snapshots = Snapshots::new();
    for (index, contender) in study.contenders.iter().enumerate() {
        if let Some(idea) = &contender.idea {
            let values = study
                .points
                .iter()
                .flat_map(|point| point.parameters[index].values());
            snapshots.insert(contender.label.clone(), Snapshot::of(idea, values)?);
        }
    }
    Ok(snapshots)
}

/// Where the copy with that digest lies.
pub fn kept_in(records: &Path, digest: &str) -> PathBuf {
    records.join("ideas").join(digest)
}

impl Snapshot {
    /// Each file's path from the idea's folder, and its place among the records.
    pub fn members(&self) -> Vec<(PathBuf, PathBuf)> {
        let folder = kept_in(Path::new(""), &self.digest);
        let names = self.files.keys().map(|name| plain(name.as_ref()));
        names
            .map(|name| (name.clone(), folder.join(name)))
            .collect()
    }

    /// Any of the parameters' `values` may name a further file.
    fn of<'a>(idea: &'a Idea, values: impl Iterator<Item = &'a String>) -> Result<Self> {
        let is_inside = |part: Component| matches!(part, Component::Normal(_) | Component::CurDir);
        let named = values.filter(|name| {
            Path::new(name).components().all(is_inside) && idea.path.with_file_name(name).is_file()
        });
        let names: BTreeSet<_> = idea.description.files.iter().chain(named).collect();
        let (mut files, mut digests) = (BTreeMap::new(), BTreeMap::new());
        for name in names {
            let path = idea.path.with_file_name(name);
            let bytes = fs::read(&path).with_context(|| files::cannot_read(&path))?;
            digests.insert(name, format!("{:x}", Sha256::digest(&bytes)));
            files.insert(name.clone(), bytes);
        }
        Ok(Self {
            digest: record::digest(&digests),
            files,
        })
    }
}

impl Folder {
    pub fn keep_idea(&self, snapshot: &Snapshot) -> Result<()> {
        let folder = kept_in(&self.records(), &snapshot.digest);
        for (name, bytes) in &snapshot.files {
            let copy = folder.join(name);
            if !fs::read(&copy).is_ok_and(|kept| kept == *bytes) {
                files::replace(&copy, |file| file.write_all(bytes))?;
            }
        }
        Ok(())
    }

    pub(super) fn merge_idea(&self, digest: &str, other: &Folder) -> Result<()> {
        files::copy_missing(
            &kept_in(&other.records(), digest),
            &kept_in(&self.records(), digest),
        )
    }
}
