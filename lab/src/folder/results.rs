//! Gathers a study's records and hands them to the report.

use super::Folder;
use super::faults::known_fault;
use super::files::{self, Stored};
use super::manifest::{Manifest, Task};
use super::record::Failed;
use crate::study::Shown;
use crate::{note, shell_word};
use anyhow::Result;
use manet_report::{Class, Failure, Network, Results, Run, RunId, SweptKey, Value};
use std::fs::File;
use std::path::PathBuf;

impl Folder {
    /// Writes the report of the stored study `id`, which becomes the folder's current one.
    pub fn report(&self, id: &str, manifest: &Manifest) -> Result<Results> {
        let _lock = self.lock_report()?;
        let results = self.results(manifest)?;
        if self.make_current(id)? || !self.study_file().exists() {
            self.restore_study_file(manifest);
        }
        manet_report::write(&results, &self.root)?;
        Ok(results)
    }

    /// One report at a time, so that its files are of one study and one set of runs. Where the
    /// file system has no locks, each file is still whole.
    pub(super) fn lock_report(&self) -> Result<File> {
        let lock = files::lock_file(&self.records().join("report.lock"))?;
        let _ = lock.lock();
        Ok(lock)
    }

    fn results(&self, manifest: &Manifest) -> Result<Results> {
        let mut results = Results {
            descriptions: self.descriptions(manifest),
            scenarios: self.scenarios(manifest),
            ..without_runs(manifest)
        };
        for task in manifest.rows() {
            let id = RunId {
                point: task.point,
                protocol: task.protocol,
                run: task.run.into(),
            };
            match self.measured(&task)? {
                Stored::Found(outcome) => {
                    results.runs.push(Run { id, outcome });
                    continue;
                }
                Stored::Damaged(reason) => note(format_args!(
                    "warning: {} is left out, and `manet run` will make it again: {reason}",
                    self.run_path(&task).display()
                )),
                Stored::Absent => {}
            }
            if let Stored::Found(Failed { reason, .. }) =
                files::read_json(&self.failure_path(&task))?
            {
                let command = self.repeat_command(&task)?;
                results.failures.push(Failure {
                    id,
                    reason,
                    command,
                });
            }
        }
        Ok(results)
    }

    /// With whole paths, because `manet` may not be on the user's `PATH`.
    fn repeat_command(&self, task: &Task) -> Result<String> {
        let program = std::env::current_exe().ok().filter(|path| path.exists());
        let program = shell_word(&program.unwrap_or("manet".into()));
        let record = shell_word(&std::path::absolute(self.failure_path(task))?);
        Ok(format!("{program} repeat {record}"))
    }
}

fn without_runs(manifest: &Manifest) -> Results {
    let value = |shown: &Shown| match shown {
        Shown::Number(number) => Value::Number(*number),
        Shown::Text(text) => Value::Text(text.clone()),
    };
    let points = manifest.points.iter();
    let sweep = manifest.sweep.iter().map(|swept| SweptKey {
        key: swept.key.clone(),
        unit: swept.unit.clone(),
    });
    let network = manifest.network.as_ref().map(|network| Network {
        caption: match manifest.points.len() {
            1 => format!("run 1 at {} s", network.time_s),
            _ => format!("run 1 of the first point at {} s", network.time_s),
        },
        snapshot: network.clone(),
    });
    let input = |(path, sentences): (&PathBuf, &Vec<String>)| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        (name.into_owned(), sentences.clone())
    };
    Results {
        title: manifest.title.clone(),
        protocols: manifest.protocols.iter().map(|p| p.label.clone()).collect(),
        sweep: sweep.collect(),
        points: points
            .map(|p| p.values.iter().map(value).collect())
            .collect(),
        planned_runs: manifest.runs as usize,
        settings: manifest.resolved.clone(),
        versions: manifest.code.versions(),
        network,
        paper: manifest.paper.clone(),
        classes: manifest
            .classes
            .iter()
            .cloned()
            .map(|(name, is_broadcast)| Class { name, is_broadcast })
            .collect(),
        notes: manifest.notes.clone(),
        presentation: manifest.presentation.clone(),
        repeats: manifest.repeats(),
        inputs: manifest.traces.iter().map(input).collect(),
        known_faults: known_fault(manifest)
            .into_iter()
            .map(str::to_owned)
            .collect(),
        ..Results::default()
    }
}
