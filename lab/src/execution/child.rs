//! The process of one simulation, seen from outside and from inside.

use super::cost::Cost;
use crate::folder::code::{Code, THIS_PROGRAM};
use crate::folder::record::Simulation;
use crate::folder::{files, ideas};
use crate::study::protocols::routing;
use anyhow::{Context, Result, ensure};
use manet_scenario::Scenario;
use manet_scenario::outcome::Outcome;
use manet_sim::Traces;
use rustix::process::{Pid, Signal};
use std::io::{self, BufRead, BufReader, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{fs, thread};

/// In the scratch folder of a simulation.
const REQUEST: &str = "simulation.json";
const ANSWER: &str = "outcome.json";
const FAULT: &str = "fault.txt";
const COST: &str = "cost.json";
pub const TRACES: &str = "traces";

/// With these, ns-3 would change settings behind a record's back.
pub const NS3_OVERRIDES: [&str; 2] = ["NS_GLOBAL_VALUE", "NS_ATTRIBUTE_DEFAULT"];

/// Runs `simulation` in a new process. The inner error says why it gave no result. Each line that
/// an idea prints goes to `on_print`.
pub fn run(
    simulation: &Simulation,
    records: &Path,
    scratch: &Path,
    timeout: Option<Duration>,
    on_print: impl Fn(&str) + Send + 'static,
) -> Result<Result<Outcome, String>> {
    run_with(
        Path::new(THIS_PROGRAM),
        simulation,
        records,
        scratch,
        timeout,
        on_print,
    )
}

/// The same with any build of the tool, whose code `simulation` must name.
pub fn run_with(
    program: &Path,
    simulation: &Simulation,
    records: &Path,
    scratch: &Path,
    timeout: Option<Duration>,
    on_print: impl Fn(&str) + Send + 'static,
) -> Result<Result<Outcome, String>> {
    fs::write(scratch.join(REQUEST), serde_json::to_vec(simulation)?)
        .with_context(|| format!("cannot write in {}", scratch.display()))?;
    let (output, output_end) = io::pipe()?;
    let mut command = Command::new(program);
    let parent = std::process::id().to_string();
    command.arg0("manet").args(["worker", &parent, "--"]);
    command.arg(records).arg(scratch).stdin(Stdio::null());
    command.stdout(output_end.try_clone()?).stderr(output_end);
    let (has_printed, printing) = mpsc::channel::<()>();
    if simulation.case.idea.is_some() {
        let (printed, printed_end) = io::pipe()?;
        command.stdout(printed_end);
        thread::spawn(move || {
            for line in BufReader::new(printed).split(b'\n').map_while(Result::ok) {
                on_print(&String::from_utf8_lossy(&line));
            }
            drop(has_printed);
        });
    } else {
        drop(has_printed);
    }
    for name in NS3_OVERRIDES {
        command.env_remove(name);
    }
    let started = Instant::now();
    let mut child = command.spawn().context("cannot start a simulation")?;
    // It holds the pipe open, whose end is how we learn that the child has gone.
    drop(command);

    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(last_words(output)));
    let limit = timeout.unwrap_or(Duration::MAX);
    let words = receiver.recv_timeout(limit);
    if started.elapsed() >= limit {
        child.kill()?;
        child.wait()?;
        return Ok(Err(format!("timed out after {} s", limit.as_secs_f64())));
    }
    let status = child.wait()?;
    // A process that the idea has started may hold the pipe for ever.
    let _ = printing.recv_timeout(Duration::from_secs(2));
    if let Ok(fault) = fs::read_to_string(scratch.join(FAULT)) {
        return Ok(Err(fault));
    }
    if !status.success() {
        return Ok(Err(explain(status, &words.unwrap_or_default())));
    }
    let answer = fs::read(scratch.join(ANSWER)).unwrap_or_default();
    Ok(serde_json::from_slice(&answer).map_err(|error| format!("gave no result: {error}")))
}

/// The last lines of `output` as one. A log of any length takes little memory.
pub fn last_words(mut output: impl Read) -> String {
    const KEPT_BYTES: usize = 600;
    let mut tail = Vec::new();
    while let Ok(1..) = output.by_ref().take(1 << 16).read_to_end(&mut tail) {
        tail.drain(..tail.len().saturating_sub(KEPT_BYTES));
    }
    let text = String::from_utf8_lossy(&tail);
    let lines: Vec<&str> = text.lines().filter(|l| !l.trim().is_empty()).collect();
    let last = lines[lines.len().saturating_sub(3)..].join(" | ");
    last.replace(char::is_control, " ")
}

fn explain(status: ExitStatus, words: &str) -> String {
    let how = match status.signal() {
        Some(signal) if signal == Signal::KILL.as_raw() => {
            format!("was killed ({status}), perhaps for lack of memory")
        }
        Some(_) => format!("crashed ({status})"),
        None => format!("stopped ({status})"),
    };
    match words {
        "" => how,
        _ => format!("{how}: {words}"),
    }
}

/// The life of the process that [`run`] starts.
pub fn work(parent: i32, records: &Path, scratch: &Path) -> Result<()> {
    rustix::process::set_parent_process_death_signal(Some(Signal::KILL))?;
    let is_orphan = rustix::process::getppid() != Pid::from_raw(parent.max(0));
    ensure!(!is_orphan, "the study has stopped");
    // `top` would show "exe".
    rustix::thread::set_name(c"manet")?;

    let path = scratch.join(REQUEST);
    let simulation: Simulation = files::read_json(&path)?.required(&path)?;
    check_code(&simulation.case.code)?;
    let outcome = simulate(&simulation, records, Some(&scratch.join(TRACES)));
    if let Some(manet_sim::Error::Idea(fault)) =
        outcome.as_ref().err().and_then(|e| e.downcast_ref())
    {
        fs::write(scratch.join(FAULT), fault)?;
    }
    let outcome = outcome?;
    fs::write(scratch.join(ANSWER), serde_json::to_vec(&outcome)?)?;
    // A study needs no cost, so a system that does not tell it must not fail one.
    if let Some(cost) = Cost::so_far() {
        fs::write(scratch.join(COST), serde_json::to_vec(&cost)?)?;
    }
    Ok(())
}

/// What the process took that [`run`] last ran in `scratch`.
pub fn cost(scratch: &Path) -> Result<Cost> {
    let text = fs::read(scratch.join(COST)).context("this system does not tell peak memory")?;
    Ok(serde_json::from_slice(&text)?)
}

pub fn check_code(expected: &Code) -> Result<()> {
    let found = Code::current()?;
    ensure!(
        found == *expected,
        "the study is of {expected}, but this is {found}"
    );
    Ok(())
}

/// With the whole paths of its input files.
pub fn scenario(simulation: &Simulation, records: &Path) -> Result<Scenario> {
    let mut scenario = simulation.scenario()?;
    scenario
        .files_mut()
        .for_each(|path| *path = records.join(&*path));
    Ok(scenario)
}

/// Runs `simulation` in this process. The folder `traces` is created only if it is needed.
pub fn simulate(simulation: &Simulation, records: &Path, traces: Option<&Path>) -> Result<Outcome> {
    let Simulation { case, run, .. } = simulation;
    let scenario = scenario(simulation, records)?;
    let film = simulation.film;
    let dir = traces.filter(|_| scenario.output.has_traces() || film.is_some());
    dir.map(files::create_folder).transpose()?;
    let traces = dir.map(|dir| Traces { dir, film });
    let world = scenario.world(*run)?;
    if let Some(idea) = &case.idea {
        let file = ideas::kept_in(records, idea).join(&case.protocol);
        return Ok(manet_sim::idea::simulate(
            &scenario,
            &world,
            &file,
            &case.parameters,
            *run,
            traces,
        )?);
    }
    let routing = routing(&case.protocol, &case.parameters);
    Ok(manet_sim::simulate(
        &scenario, &world, &routing, *run, traces,
    )?)
}
