//! `manet run` and `manet compare`.

use super::arguments::Execution;
use super::plan::Plan;
use super::{print, report};
use crate::execution::{Campaign, local, slurm};
use crate::folder::Folder;
use crate::folder::manifest::{Manifest, Task};
use crate::study::Study;
use crate::{counted, note};
use anyhow::{Result, ensure};
use std::num::NonZeroUsize;

pub fn run(study: Study, folder: &Folder, execution: &Execution) -> Result<()> {
    let mut plan = Plan::new(study)?;
    folder.check_usable()?;
    print(&plan.summary())?;
    let id = plan.store(folder)?;
    let failed = complete(folder, &id, &plan.manifest, execution)?;
    report::publish(folder, &id, &plan.manifest)?;
    ensure_none_failed(failed)
}

/// Runs what `folder` lacks of the stored study `id`, and returns how many simulations failed.
pub fn complete(
    folder: &Folder,
    id: &str,
    manifest: &Manifest,
    execution: &Execution,
) -> Result<usize> {
    let mut tasks = manifest.tasks();
    if let Some(shard) = execution.shard {
        tasks = shard.select(tasks);
    }
    let pending = folder.unfinished(&tasks)?;
    note(format_args!(
        "{} to run, {} already stored",
        counted(pending.len(), "simulation"),
        tasks.len() - pending.len()
    ));

    let timeout = execution.timeout;
    let campaign = Campaign {
        folder,
        manifest,
        timeout,
    };
    if !pending.is_empty() {
        execute(campaign, id, &pending, execution)?;
    }
    Ok(folder.unfinished(&pending)?.len())
}

pub fn ensure_none_failed(failed: usize) -> Result<()> {
    ensure!(
        failed == 0,
        "{} failed; the same command tries again",
        counted(failed, "simulation")
    );
    Ok(())
}

fn execute(campaign: Campaign<'_>, id: &str, tasks: &[Task], execution: &Execution) -> Result<()> {
    let jobs = execution.jobs.map(NonZeroUsize::get);
    if execution.slurm {
        let options = slurm::Options {
            array_size: execution.array_size.get(),
            at_once: jobs,
            arguments: execution.sbatch.clone(),
        };
        return slurm::run(campaign, id, tasks, &options);
    }
    let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    local::run(campaign, tasks.to_vec(), jobs.unwrap_or(cores))
}
