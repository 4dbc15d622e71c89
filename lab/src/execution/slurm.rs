//! Runs tasks as a Slurm job array. The cluster's nodes must see the folder and this program.

use super::progress::Progress;
use super::{Campaign, Shard, child, local};
use crate::folder::manifest::Task;
use crate::folder::{Folder, files};
use crate::{counted, note, shell_word};
use anyhow::{Context, Result, bail};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{self, Path};
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

/// Nothing of the study is in it: paths arrive as arguments, so no shell ever parses them. Slurm
/// counts tasks from zero, since its highest index is one less than `MaxArraySize`.
const SCRIPT: &str = r#"#!/bin/sh
job=$1
shift
exec "$@" --task "$((SLURM_ARRAY_TASK_ID + 1))" -- "$job" >>"$job/task-$SLURM_ARRAY_TASK_ID.log" 2>&1"#;

/// The ids of a job's simulations, one a line.
const SIMULATIONS: &str = "simulations";

/// How long `squeue` may fail, as it does while a controller restarts.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Options {
    /// The most tasks that the array may have.
    pub array_size: usize,
    /// The most tasks that may run at once.
    pub at_once: Option<usize>,
    /// For `sbatch`, as they are.
    pub arguments: Vec<String>,
}

/// A job's id means something only on its own cluster.
struct Job {
    id: u64,
    cluster: Option<String>,
}

impl Job {
    /// `sbatch --parsable` prints the id, and after a semicolon the cluster if it chose one.
    fn from_answer(answer: &str) -> Option<Self> {
        let mut fields = answer.lines().last()?.split(';');
        Some(Self {
            id: fields.next()?.parse().ok()?,
            cluster: fields.next().map(str::to_owned),
        })
    }

    fn cluster_flag(&self) -> Option<String> {
        let cluster = self.cluster.as_ref()?;
        Some(format!("--clusters={cluster}"))
    }
}

/// Submits `tasks` of the stored study `study_id`, and waits until each has a record.
pub fn run(
    campaign: Campaign<'_>,
    study_id: &str,
    tasks: &[Task],
    options: &Options,
) -> Result<()> {
    let Campaign {
        folder, manifest, ..
    } = campaign;
    let jobs = path::absolute(folder.records().join("slurm"))?;
    files::create_folder(&jobs)?;
    let job_folder = tempfile::Builder::new().prefix("job-").tempdir_in(&jobs)?;
    let ids: Vec<&str> = tasks.iter().map(|task| task.id.as_str()).collect();
    files::write_text(&job_folder.path().join(SIMULATIONS), &ids.join("\n"))?;
    files::write_text(&job_folder.path().join("job.sh"), SCRIPT)?;
    for task in tasks {
        files::remove(&folder.failure_path(task))?;
    }

    let size = tasks.len().min(options.array_size);
    let job = submit(campaign, study_id, job_folder.path(), size, options)?;
    let job_folder = job_folder.keep();
    let id = job.id;
    note(format_args!(
        "Submitted Slurm job {id} with {}. It goes on if you stop this command:\n\
         `manet report {}` collects it, and `scancel {}{id}` ends it.",
        counted(size, "task"),
        shell_word(folder.root()),
        job.cluster_flag().map_or(String::new(), |flag| flag + " ")
    ));
    wait(folder, &job, tasks)?;

    for (index, task) in tasks.iter().enumerate() {
        if !folder.is_finished(task)? && !folder.failure_path(task).exists() {
            let number = index % size;
            let words = last_words_of(&job_folder, number);
            let reason = format!("Slurm task {id}_{number} ended without it: {words}");
            let reason = reason.trim_end_matches([':', ' ']).to_owned();
            folder.store_failure(manifest, task, reason)?;
        }
    }
    Ok(())
}

/// A pattern for `sbatch`. A backslash in it switches off every `%`, so the tasks then share a log.
fn error_log(job_folder: &Path) -> String {
    let folder = job_folder.to_string_lossy();
    if folder.contains('\\') {
        format!("{}/slurm.log", folder.replace('\\', r"\\"))
    } else {
        format!("{}/slurm-%a.log", folder.replace('%', "%%"))
    }
}

/// Slurm's own, such as of a limit on time or memory, and then the task's.
fn last_words_of(job_folder: &Path, task: usize) -> String {
    let names = [
        "slurm".to_owned(),
        format!("slurm-{task}"),
        format!("task-{task}"),
    ];
    let logs = names.map(|name| job_folder.join(name + ".log"));
    let opened = logs.into_iter().filter_map(|path| File::open(path).ok());
    let mut words: Vec<String> = opened.map(child::last_words).collect();
    if words.is_empty() {
        return "it never started, or its node does not see the folder".to_owned();
    }
    words.retain(|words| !words.is_empty());
    words.join(" | ")
}

fn submit(
    campaign: Campaign<'_>,
    study_id: &str,
    job_folder: &Path,
    size: usize,
    options: &Options,
) -> Result<Job> {
    let throttle = options.at_once.map(|count| format!("%{count}"));
    let mut sbatch = Command::new("sbatch");
    sbatch.args(["--job-name=manet", "--ntasks=1", "--output=/dev/null"]);
    // Slurm writes its own messages to the job's standard error. A requeued task keeps them.
    sbatch.args(["--open-mode=append", "--error", &error_log(job_folder)]);
    sbatch.args(&options.arguments).arg("--parsable");
    let last = size - 1;
    sbatch.arg(format!("--array=0-{last}{}", throttle.unwrap_or_default()));
    sbatch.arg(job_folder.join("job.sh")).arg(job_folder);
    sbatch.arg(std::env::current_exe()?).arg("slurm-task");
    sbatch.args(["--study", study_id, "--tasks", &size.to_string()]);
    if let Some(timeout) = campaign.timeout {
        sbatch.arg(format!("--timeout={}s", timeout.as_secs_f64()));
    }
    let answer = ask(&mut sbatch)?;
    Job::from_answer(&answer)
        .with_context(|| format!("sbatch answered {answer:?}, which is no job id"))
}

fn ask(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command.output();
    let output = output.with_context(|| format!("cannot start {name}, which --slurm needs"))?;
    if !output.status.success() {
        bail!("{name} failed: {}", child::last_words(&output.stderr[..]));
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn is_queued(job: &Job) -> Result<bool> {
    let id = job.id.to_string();
    let mut squeue = Command::new("squeue");
    squeue.args(["--noheader", "--all", "--format=%i", "--jobs", &id]);
    squeue.args(job.cluster_flag());
    // The user's own filters could hide the job.
    for (name, _) in std::env::vars_os() {
        if name.as_encoded_bytes().starts_with(b"SQUEUE_") {
            squeue.env_remove(name);
        }
    }
    match ask(&mut squeue) {
        // Slurm forgets a job some minutes after its end.
        Err(error) if error.to_string().contains("Invalid job id") => Ok(false),
        // With --clusters, a line that names the cluster may come first.
        answer => Ok(answer?.lines().any(|line| line.trim().starts_with(&id))),
    }
}

fn wait(folder: &Folder, job: &Job, tasks: &[Task]) -> Result<()> {
    let mut progress = Progress::new(tasks, tasks.len());
    let mut left: Vec<&Task> = tasks.iter().collect();
    let began = Instant::now();
    let mut last_answer = began;
    loop {
        // Ever rarer, to spare a controller that others share.
        let pause = began.elapsed() / 20;
        thread::sleep(pause.clamp(Duration::from_secs(1), Duration::from_secs(30)));
        let has_ended = match is_queued(job) {
            Ok(is_queued) => {
                last_answer = Instant::now();
                !is_queued
            }
            Err(_) if last_answer.elapsed() < PATIENCE => false,
            Err(error) => return Err(error.context(format!("lost track of Slurm job {}", job.id))),
        };
        left.retain(|task| {
            let is_finished = folder.run_path(task).exists();
            let has_failed = !is_finished && folder.failure_path(task).exists();
            if is_finished || has_failed {
                progress.end(task, has_failed);
            }
            !is_finished && !has_failed
        });
        if has_ended {
            progress.finish();
            return Ok(());
        }
        progress.show();
    }
}

/// The life of one task of the array.
pub fn work(
    job_folder: &Path,
    study_id: &str,
    shard: Shard,
    timeout: Option<Duration>,
) -> Result<()> {
    let root = job_folder.ancestors().nth(3);
    let folder = &Folder::at(root.context("the job's folder is not in a result folder")?);
    let (_, manifest) = &folder.study(Some(study_id))?;
    child::check_code(&manifest.code)?;
    let path = job_folder.join(SIMULATIONS);
    let ids = fs::read_to_string(&path).with_context(|| files::cannot_read(&path))?;
    let ids: BTreeSet<&str> = ids.lines().collect();
    let mut tasks = manifest.tasks();
    tasks.retain(|task| ids.contains(task.id.as_str()));
    let cores = std::env::var("SLURM_CPUS_PER_TASK").ok();
    let jobs = cores.and_then(|cores| cores.parse().ok()).unwrap_or(1);
    local::run(
        Campaign {
            folder,
            manifest,
            timeout,
        },
        shard.select(tasks),
        jobs,
    )
}
