//! The study that a folder stands for: the one that `manet report` and `manet run` mean.

use super::collection::Collection;
use super::copies::{Portable, STUDY_FILE};
use super::ideas::Snapshots;
use super::manifest::Manifest;
use super::places::{Input, Places, plain};
use super::{Folder, REPLAY, files, format1, input_name, record};
use crate::study::{Error, Study};
use crate::{note, shell_word};
use anyhow::Result;
use manet_scenario::model::path_of_run;
use manet_scenario::{Examined, InputFile, expanded};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

impl Folder {
    /// `study` with a place in this folder for each of its `inputs` and `ideas`.
    pub fn portable(
        &self,
        study: &Study,
        inputs: &[Vec<Examined>],
        ideas: &Snapshots,
    ) -> Result<Portable> {
        let files = inputs.iter().flatten().flat_map(|run| &run.inputs.files);
        let files: BTreeMap<&Path, &InputFile> = files.map(|it| (&*it.path, it)).collect();
        let input = |typed: &str, path: &Path| {
            let mut input = Input::new(typed, Some(path));
            let source = input.source.clone().unwrap_or_default();
            let of_runs = BTreeSet::from_iter((1..=study.runs).map(|run| path_of_run(path, run)));
            let matches = expanded(&Vec::from_iter(of_runs.clone()));
            input.is_open_ended = matches.iter().any(|it| !of_runs.contains(it));
            for file in matches.iter().filter_map(|it| files.get(it.as_path())) {
                let name = plain(&file.path).strip_prefix(&source).map(Path::to_owned);
                input
                    .members
                    .extend(name.map(|it| (it, input_name(file).into())));
                input.needs_folder_names |= file
                    .name
                    .as_ref()
                    .is_some_and(|it| !file.path.ends_with(it));
            }
            let users = study.contenders.iter();
            let users = users.filter(|it| it.idea.as_ref().is_some_and(|idea| idea.path == path));
            input
                .members
                .extend(users.flat_map(|it| ideas[&it.label].members()));
            input
        };
        let (mut places, mut placed) = (Places::new(self)?, BTreeMap::new());
        let text = study.portable(&mut |typed, path| {
            let place = placed.entry((typed.to_owned(), path.to_owned()));
            place
                .or_insert_with(|| places.add(input(typed, path)))
                .clone()
        })?;
        let files = places.files;
        Ok(Portable { text, files })
    }

    /// Stores `manifest`, which was read from `file`, as the current study. Returns its id.
    pub fn adopt(&self, manifest: &Manifest, file: Option<&Path>) -> Result<String> {
        let _lock = self.lock_report()?;
        let id = self.adopt_stored(manifest)?;
        let real = |path: &Path| fs::canonicalize(path).ok();
        let is_that_file = file.is_some_and(|file| real(file) == real(&self.study_file()));
        if !self.write_copies(&self.portable_of(manifest)?)? && !is_that_file {
            self.warn_of_foreign_study_file();
        }
        Ok(id)
    }

    /// The same for a study of another folder, whose inputs are still to come.
    pub fn adopt_stored(&self, manifest: &Manifest) -> Result<String> {
        let id = record::digest(manifest);
        if let Some(previous) = self.current_id()?.filter(|it| *it != id) {
            let runs: BTreeSet<String> = manifest.rows().map(|task| task.id).collect();
            let is_part = |(_, it): (_, Manifest)| it.rows().all(|task| runs.contains(&task.id));
            if !self.study(None).is_ok_and(is_part) {
                note(format_args!(
                    "The folder's earlier study is kept. To see it again: ./manet report {} --study {previous}",
                    shell_word(&self.root)
                ));
            }
        }
        files::write_json(&self.study_path(&id), manifest)?;
        self.make_current(&id)?;
        Ok(id)
    }

    /// Returns whether another study was current. Its replay goes, as its report will.
    pub(super) fn make_current(&self, id: &str) -> Result<bool> {
        if self.current_id()?.as_deref() == Some(id) {
            return Ok(false);
        }
        if self.may_replace_replay() {
            files::remove(&self.root.join(REPLAY))?;
        }
        files::write_text(&self.current_path(), id)?;
        Ok(true)
    }

    fn portable_of(&self, manifest: &Manifest) -> Result<Portable> {
        let stored = manifest.portable.clone();
        stored.map_or_else(|| format1::portable(self, manifest), Ok)
    }

    /// Writes `study.toml` and its inputs from the records. A report does not need them, so it goes
    /// on without. The caller holds the report's lock.
    pub(super) fn restore_study_file(&self, manifest: &Manifest) {
        match self
            .portable_of(manifest)
            .and_then(|it| self.write_copies(&it))
        {
            Ok(true) => {}
            Ok(false) => self.warn_of_foreign_study_file(),
            Err(error) => note(format_args!(
                "warning: the folder gets no {STUDY_FILE}: {error:#}"
            )),
        }
    }

    fn warn_of_foreign_study_file(&self) {
        note(format_args!(
            "warning: {} is not as manet wrote it, so it stays. `manet run {}` runs that file, and not this study",
            self.study_file().display(),
            shell_word(&self.root)
        ));
    }

    /// The file that `manet run DIR` reads. A folder that lacks it gets it from its records.
    pub fn study_to_run(&self) -> Result<PathBuf> {
        let (path, root) = (self.study_file(), self.root.display().to_string());
        if Collection::at(&self.root).exists() {
            let message = "it holds several studies; give the folder of one of them";
            return Err(Error::of_argument(&root, message).into());
        }
        if self.current_id()?.is_none() {
            let message =
                "this is not a result folder; give a study file, or the --out folder of a run";
            return Err(Error::of_argument(&root, message).into());
        }
        if !path.exists() {
            let _lock = self.lock_report()?;
            self.write_copies(&self.portable_of(&self.study(None)?.1)?)?;
        }
        // Said first, because reading a study imports its ideas.
        if fs::read_to_string(&path)
            .is_ok_and(|text| text.contains(".py\"") || text.contains(".py'"))
        {
            note(format_args!(
                "This runs the Python code that {} names.",
                path.display()
            ));
        }
        Ok(path)
    }
}
