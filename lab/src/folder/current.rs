//! The study that a folder stands for: the one that `manet report` and `manet run` mean.

use super::collection::Collection;
use super::copies::{Places, Portable, STUDY_FILE, is_pattern, split_pattern};
use super::ideas::Snapshots;
use super::manifest::Manifest;
use super::{Folder, REPLAY, files, format1, input_name, record};
use crate::study::{Error, Study};
use crate::{note, shell_word};
use anyhow::Result;
use manet_scenario::model::path_of_run;
use manet_scenario::{Examined, InputFile};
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
        let members = |path: &Path, source: &Path| -> Vec<(PathBuf, PathBuf)> {
            let of_runs: BTreeSet<PathBuf> =
                (1..=study.runs).map(|run| path_of_run(path, run)).collect();
            // More than a pattern matches does no harm, since all are inputs.
            let may_match =
                |file: &Path| is_pattern(path) && file.iter().count() == path.iter().count();
            let own = files
                .values()
                .filter(|it| of_runs.contains(&it.path) || may_match(&it.path));
            let own = own.filter_map(|it| {
                Some((
                    it.path.strip_prefix(source).ok()?.into(),
                    input_name(it).into(),
                ))
            });
            let users = study
                .contenders
                .iter()
                .filter(|it| it.idea.as_ref().is_some_and(|idea| idea.path == path));
            own.chain(users.flat_map(|it| ideas[&it.label].members()))
                .collect()
        };
        let (mut places, mut placed) = (Places::new(self)?, BTreeMap::new());
        let text = study.portable(&mut |typed, path| {
            let place = || {
                let source = split_pattern(path).0;
                match &members(path, &source)[..] {
                    [] => typed.to_owned(),
                    members => places.add(typed, Some(&source), members),
                }
            };
            placed
                .entry((typed.to_owned(), path.to_owned()))
                .or_insert_with(place)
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
