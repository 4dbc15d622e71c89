//! The folder of `manet reproduce`: a result folder for each study, and a report on them all.

use super::files::{self, Stored};
use super::record::FORMAT;
use super::{Folder, OUTPUTS};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

#[derive(Serialize, Deserialize)]
struct Index {
    format: u32,
    /// The names of the studies' folders.
    studies: Vec<String>,
}

pub struct Collection {
    whole: Folder,
}

impl Collection {
    pub fn at(root: &Path) -> Self {
        let whole = Folder::at(root);
        Self { whole }
    }

    pub fn root(&self) -> &Path {
        self.whole.root()
    }

    fn index_path(&self) -> PathBuf {
        self.whole.records().join("collection.json")
    }

    pub fn exists(&self) -> bool {
        self.index_path().exists()
    }

    /// Whether a study's folder may be called `name`.
    pub fn can_hold(name: &str) -> bool {
        let is_plain = !name.is_empty() && !name.starts_with('.') && !name.contains('/');
        is_plain && name != "records" && !OUTPUTS.contains(&name)
    }

    pub fn member(&self, name: &str) -> Folder {
        Folder::at(&self.root().join(name))
    }

    /// Refuses a folder in which the report would replace other files.
    pub fn check_usable(&self) -> Result<()> {
        ensure!(
            self.whole.current_id()?.is_none(),
            "{} holds the results of a single study; give --out another folder",
            self.root().display()
        );
        match self.exists() {
            true => self.names().map(drop),
            false => self.whole.check_usable(),
        }
    }

    fn names(&self) -> Result<Vec<String>> {
        let path = self.index_path();
        let Index { studies, .. } = match files::read_json(&path)? {
            Stored::Absent => return Ok(Vec::new()),
            stored => stored.required(&path)?,
        };
        ensure!(
            studies.iter().all(|name| Self::can_hold(name)),
            "{} is damaged",
            path.display()
        );
        Ok(studies)
    }

    /// The studies that were added earlier stay.
    pub fn add<'a>(&self, names: impl Iterator<Item = &'a str>) -> Result<()> {
        let _lock = self.whole.lock_report()?;
        let mut studies = self.names()?;
        studies.extend(names.map(str::to_owned));
        studies.sort();
        studies.dedup();
        let format = FORMAT;
        files::write_json(&self.index_path(), &Index { format, studies })
    }

    /// Writes each study's report and the one on all, and returns the verdicts as text.
    pub fn report(&self) -> Result<String> {
        let _lock = self.whole.lock_report()?;
        let mut names = self.names()?;
        // Deleting a study's folder takes it out of the collection.
        names.retain(|name| self.member(name).root().exists());
        ensure!(
            !names.is_empty(),
            "{} has no study left",
            self.root().display()
        );
        let mut results = Vec::new();
        for name in &names {
            let folder = self.member(name);
            let (id, manifest) = folder.study(None)?;
            results.push(folder.report(&id, &manifest)?);
        }
        let members: Vec<_> = names.iter().map(String::as_str).zip(&results).collect();
        Ok(manet_report::write_collection(&members, self.root())?)
    }
}
