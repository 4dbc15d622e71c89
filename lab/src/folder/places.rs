//! Finds a place in a result folder for each input of its study.

use super::copies::{Index, STUDY_FILE};
use super::{Folder, OUTPUTS, REPLAY};
use anyhow::Result;
use manet_scenario::model::is_for_each_run;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

/// Whether a copy may have that path: one that stays in the folder, and that nothing else needs.
pub fn is_free_name(name: &Path) -> bool {
    let mut parts = name.components();
    let is_taken = |first: Component| {
        let mut own = OUTPUTS.iter().chain(&["records", STUDY_FILE, REPLAY]);
        own.any(|it| first.as_os_str() == *it)
    };
    parts.clone().all(is_name) && parts.next().is_some_and(|it| !is_taken(it))
}

fn is_name(part: Component) -> bool {
    matches!(part, Component::Normal(_))
}

/// Without `./`.
pub fn plain(path: &Path) -> PathBuf {
    path.components()
        .filter(|it| *it != Component::CurDir)
        .collect()
}

fn is_pattern(part: &Component) -> bool {
    part.as_os_str().to_string_lossy().contains(['*', '?', '['])
}

/// A path in a study, with the files that go with it.
#[derive(Default)]
pub struct Input {
    typed: String,
    /// The folder that it names, and what follows: a file name, a pattern or nothing.
    folder: PathBuf,
    rest: PathBuf,
    /// Where that folder is, if it is known.
    pub source: Option<PathBuf>,
    /// Each file's path from there on, and its place among the records.
    pub members: Vec<(PathBuf, PathBuf)>,
    /// Whether it would also take further files that came to lie beside these.
    pub is_open_ended: bool,
    /// Whether nodes are named after the folders of these files.
    pub needs_folder_names: bool,
}

impl Input {
    /// `path` is where `typed` leads.
    pub fn new(typed: &str, path: Option<&Path>) -> Self {
        let parts: Vec<Component> = Path::new(typed).components().collect();
        let varies = |part: &Component| is_pattern(part) || is_for_each_run(part.as_ref());
        let place = match path.is_some_and(Path::is_dir) {
            true => parts.len(),
            false => parts
                .iter()
                .position(varies)
                .unwrap_or(parts.len().saturating_sub(1)),
        };
        let source = path.and_then(|it| it.ancestors().nth(parts.len() - place));
        Self {
            typed: typed.to_owned(),
            folder: parts[..place].iter().collect(),
            rest: parts[place..].iter().collect(),
            source: source.map(plain),
            ..Self::default()
        }
    }
}

pub struct Places<'a> {
    folder: &'a Folder,
    index: Index,
    /// The folders of open-ended inputs.
    reserved: Vec<PathBuf>,
    /// By its path in the folder, where each copy lies among the records.
    pub files: BTreeMap<PathBuf, PathBuf>,
}

impl<'a> Places<'a> {
    pub fn new(folder: &'a Folder) -> Result<Self> {
        Ok(Self {
            folder,
            index: Index::of(folder)?,
            reserved: Vec::new(),
            files: BTreeMap::new(),
        })
    }

    /// Returns the new text of the path. It stays as it was typed if it can, because a swept one is
    /// a value in `runs.csv`.
    pub fn add(&mut self, input: Input) -> String {
        let real = |it: &Path| fs::canonicalize(Path::new(".").join(it)).ok();
        let inside = input
            .source
            .as_deref()
            .and_then(real)
            .zip(real(self.folder.root()));
        let inside = inside.and_then(|(it, root)| Some(it.strip_prefix(root).ok()?.to_owned()));
        let found = (inside.clone().into_iter().chain([plain(&input.folder)]))
            .chain(self.spare_folders(&input))
            .find(|dir| self.fits(&input, dir, inside.as_ref() == Some(dir)));
        let Some(dir) = found.filter(|_| !input.members.is_empty()) else {
            return input.typed;
        };
        let copies = input.members.into_iter();
        self.files
            .extend(copies.map(|(name, record)| (plain(&dir.join(name)), record)));
        self.reserved
            .extend(input.is_open_ended.then(|| dir.clone()));
        match dir == plain(&input.folder) {
            true => input.typed,
            false => plain(&dir.join(input.rest)).to_string_lossy().into_owned(),
        }
    }

    /// `inputs`, `inputs-2` and so on, without those in which a pattern would take a foreign file.
    fn spare_folders(&self, input: &Input) -> impl Iterator<Item = PathBuf> {
        let numbered = (2..1000).map(|number| format!("inputs-{number}"));
        let all = ["inputs".to_owned()]
            .into_iter()
            .chain(numbered)
            .map(PathBuf::from);
        let is_spare = |dir: &PathBuf| {
            let is_used = self.files.keys().any(|it| it.starts_with(dir));
            !(self.reserved.contains(dir) || input.is_open_ended && is_used)
        };
        let names = input
            .folder
            .components()
            .filter(|&it| input.needs_folder_names && is_name(it));
        let names: PathBuf = names.collect();
        all.filter(is_spare)
            .map(move |dir| plain(&dir.join(&names)))
    }

    /// The originals of an input that `is_in_place` lie at `dir` already.
    fn fits(&self, input: &Input, dir: &Path, is_in_place: bool) -> bool {
        let takes_the_report = input.is_open_ended
            && dir.as_os_str().is_empty()
            && input
                .rest
                .components()
                .next()
                .is_none_or(|it| is_pattern(&it));
        let is_free = |(name, record): &(PathBuf, PathBuf)| {
            let name = plain(&dir.join(name));
            is_free_name(&name)
                && self.files.get(&name).is_none_or(|other| other == record)
                && (is_in_place || self.index.may_replace(self.folder, &name))
        };
        !takes_the_report && input.members.iter().all(is_free)
    }
}
