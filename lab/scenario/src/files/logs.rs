//! One file for each node: reads the logs of `mobility.files`, and joins them into one recording.

use super::movements::{Content, Request};
use super::recording::{Clock, Counts, Heights, Recording};
use super::{InputFile, alignment, globe, paths};
use crate::FileError;
use crate::limits::{MAX_LOG_BYTES, MAX_NODES, MAX_WAYPOINTS};
use crate::model::Align;
use crate::text::{quote, some_of};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{panic, thread};

/// Each holds a whole log in memory.
const MOST_THREADS: usize = 4;

/// What stands for all `paths` in a message.
pub(super) fn label(paths: &[PathBuf]) -> PathBuf {
    match paths {
        [only] => only.clone(),
        _ => format!("{} and {} more", paths[0].display(), paths.len() - 1).into(),
    }
}

pub(super) fn read(
    paths: &[PathBuf],
    request: Request,
) -> Result<(Recording, Vec<InputFile>), FileError> {
    let refuse = |message| FileError::new(&label(paths), None, message);
    check_paths(paths)?;
    let (mut logs, mut files, mut count) = (Vec::new(), Vec::new(), 0);
    let named: Vec<_> = paths.iter().zip(paths::names(paths)).collect();
    let threads = thread::available_parallelism().map_or(1, usize::from);
    for batch in named.chunks(threads.min(MOST_THREADS)) {
        let read = in_parallel(batch, |(path, (node, _))| read_log(path, node, request));
        for ((path, (_, name)), read) in batch.iter().zip(read) {
            let (log, sha256) = read?;
            count += log.count();
            logs.push(log);
            let (path, name) = (path.to_path_buf(), Some(name.clone()));
            files.push(InputFile { path, name, sha256 });
        }
        if count > MAX_WAYPOINTS {
            return Err(refuse(format!(
                "together they are past the limit of {MAX_WAYPOINTS} waypoints; shorten the run, or \
                 thin out the logs"
            )));
        }
    }
    let mut joined = join(logs, request).map_err(refuse)?;
    let mut seen = BTreeMap::new();
    let mut pairs = files
        .iter()
        .filter_map(|it| Some((seen.insert(&it.sha256, it)?, it)));
    joined.warnings.extend(pairs.next().map(|(one, other)| {
        format!(
            "{} and {} are the same log, so two nodes are in one place",
            one.path.display(),
            other.path.display()
        )
    }));
    Ok((joined, files))
}

/// With a thread for each item. The results are in the order of the items.
fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    thread::scope(|scope| {
        let threads: Vec<_> = items.iter().map(|it| scope.spawn(|| work(it))).collect();
        let results = threads.into_iter().map(|it| it.join());
        results
            .map(|it| it.unwrap_or_else(|cause| panic::resume_unwind(cause)))
            .collect()
    })
}

/// Returns its SHA-256 too.
fn read_log(path: &Path, node: &str, request: Request) -> Result<(Recording, String), FileError> {
    let (content, sha256) = Content::read(
        path,
        Request {
            node: Some(node),
            ..request
        },
    )?;
    let log = one_node(content, node, request).map_err(|it| FileError::new(path, None, it))?;
    Ok((log, sha256))
}

/// What can be refused without reading.
fn check_paths(paths: &[PathBuf]) -> Result<(), FileError> {
    let refuse = |path: &Path, message| Err(FileError::new(path, None, message));
    if paths.len() > MAX_NODES as usize {
        return refuse(
            &label(paths),
            format!("this is past the limit of {MAX_NODES} nodes"),
        );
    }
    let (mut bytes, mut seen) = (0, BTreeMap::new());
    for (path, (node, _)) in paths.iter().zip(paths::names(paths)) {
        if paths::is_pattern(path) {
            return refuse(
                path,
                "no file matches this entry of mobility.files".to_owned(),
            );
        }
        if let Some(other) = seen.insert(node, path) {
            return refuse(
                path,
                format!("mobility.files has it twice, also as {}", other.display()),
            );
        }
        let metadata = path
            .metadata()
            .map_err(|it| crate::text::unreadable(path, it))?;
        bytes += metadata.len();
    }
    if bytes > MAX_LOG_BYTES {
        let limit = MAX_LOG_BYTES >> 30;
        return refuse(
            &label(paths),
            format!("together they are larger than the limit of {limit} GiB"),
        );
    }
    Ok(())
}

fn one_node(content: Content, node: &str, request: Request) -> Result<Recording, String> {
    let mut log = match content {
        Content::Recording(log) if log.trails.len() == 1 => log,
        Content::Recording(log) if log.trails.is_empty() => {
            return Err("this log has no rows".to_owned());
        }
        Content::Recording(log) if log.clock.counts == Counts::Nothing => {
            return Err(
                "this log has several places, but no column is known to hold the time; name it as \
                in mobility.table_columns = [\"time=HEADING\"]"
                    .to_owned(),
            );
        }
        _ => {
            return Err(
                "each of mobility.files must be one node's table with times, GPX or NMEA; \
                        give a file of several nodes as mobility.file"
                    .to_owned(),
            );
        }
    };
    log.slowness
        .iter()
        .try_for_each(|it| it.check(request.duration))?;
    let trail = &mut log.trails[0];
    node.clone_into(&mut trail.id);
    // No alignment lets the run see what comes later than this, so a sketch of that is enough. Its
    // outermost places stay, as they decide where the plane lies.
    let horizon = trail.span()[0] + request.reading.skip + request.duration;
    let seen = trail.samples.partition_point(|it| it.time <= horizon);
    let places = trail.samples.iter().map(|it| [it.place.x, it.place.y]);
    let (outermost, last) = (globe::outermost(places), trail.samples.len() - 1);
    let lowest = (0..=last).min_by(|a, b| {
        trail.samples[*a]
            .place
            .z
            .total_cmp(&trail.samples[*b].place.z)
    });
    let mut indices = 0..;
    trail.samples.retain(|_| {
        let index = indices.next().unwrap_or(0);
        index <= seen + 1000
            || index % 100 == 0
            || index == last
            || Some(index) == lowest
            || outermost.contains(&index)
    });
    trail.samples.shrink_to_fit();
    Ok(log)
}

fn name(log: &Recording) -> &String {
    &log.trails[0].id
}

fn join(mut logs: Vec<Recording>, request: Request) -> Result<Recording, String> {
    let those =
        |test: &dyn Fn(&Recording) -> bool| some_of(logs.iter().filter(|it| test(it)).map(name));
    let in_degrees = logs[0].in_degrees;
    if logs.iter().any(|it| it.in_degrees != in_degrees) {
        return Err(format!(
            "the places of {} are in degrees, and those of {} in metres from an unknown origin; give \
             logs of one kind",
            those(&|it| it.in_degrees),
            those(&|it| !it.in_degrees)
        ));
    }
    let with_heights = logs.iter().map(|it| (name(it).as_str(), it));
    alignment::check_heights(with_heights)?;
    let mut joined = Recording {
        in_degrees,
        is_of_logs: true,
        states_metres: logs.iter().any(|it| it.states_metres),
        heights: logs
            .iter()
            .map(|it| it.heights)
            .find(|it| *it != Heights::Absent)
            .unwrap_or_default(),
        understood: summary(&logs, |it| &it.understood, true),
        warnings: summary(&logs, |it| &it.warnings, false),
        ..Recording::default()
    };
    if logs.iter().filter(|it| it.has_own_origin).count() > 1 {
        joined.warnings.push(format!(
            "the places of {} count from where each was switched on, and the logs do not say where \
             that was. They are read as if it was one spot; for true distances, export the GPS positions",
            those(&|it| it.has_own_origin)
        ));
    }
    joined.clock = align(&mut logs, request, &mut joined)?;
    for mut log in logs {
        if log.heights == Heights::Absent && joined.heights != Heights::Absent {
            log.samples_mut().for_each(|it| it.place.z = f64::NAN);
        }
        for (reason, count) in log.left_out.0 {
            joined.left_out.add(reason, count);
        }
        joined.trails.append(&mut log.trails);
    }
    let said = joined.understood.len();
    joined.fill_in_heights();
    joined.understood.truncate(said);
    Ok(joined)
}

/// Each sentence once, with the logs of which it is true.
fn summary(
    logs: &[Recording],
    sentences: impl Fn(&Recording) -> &Vec<String>,
    begins_sentence: bool,
) -> Vec<String> {
    const MOST: usize = 20;
    let mut all: Vec<(&String, Vec<&String>)> = Vec::new();
    for log in logs {
        for sentence in sentences(log) {
            match all.iter_mut().find(|it| it.0 == sentence) {
                Some((_, names)) => names.push(name(log)),
                None => all.push((sentence, vec![name(log)])),
            }
        }
    }
    let with_names = |(sentence, names): &(&String, Vec<&String>)| match (
        names.len() == logs.len(),
        begins_sentence,
    ) {
        (true, true) => format!("Each log: {sentence}"),
        (true, false) => format!("in each log, {sentence}"),
        (false, true) => format!("{}: {sentence}", some_of(names.iter())),
        (false, false) => format!("in {}, {sentence}", some_of(names.iter())),
    };
    let more =
        (all.len() > MOST).then(|| format!("{} more such remarks are not shown", all.len() - MOST));
    all.iter().take(MOST).map(with_names).chain(more).collect()
}

/// Puts the logs on one clock, which it returns, and says how in `joined`.
fn align(
    logs: &mut [Recording],
    request: Request,
    joined: &mut Recording,
) -> Result<Clock, String> {
    let mut timed: Vec<&mut Recording> = logs
        .iter_mut()
        .filter(|it| it.clock.counts != Counts::Nothing)
        .collect();
    let private = some_of(
        timed
            .iter()
            .filter(|it| !it.clock.counts.is_shared())
            .map(|it| name(it)),
    );
    let is_mixed = !private.is_empty() && timed.iter().any(|it| it.clock.counts.is_shared());
    let chosen = request.reading.align;
    if timed.is_empty() {
        return Ok(Clock::default());
    } else if chosen == Some(Align::Clock) && is_mixed {
        return Err(format!(
            "the times of {private} are no dates, and those of the other logs are; set mobility.align = \"start\""
        ));
    } else if chosen == Some(Align::Clock) || chosen.is_none() && private.is_empty() {
        let clock = alignment::share_clock(&mut timed);
        let spans: Vec<_> = timed
            .iter()
            .map(|it| (name(it).as_str(), it.span()))
            .collect();
        if alignment::is_open(request.reading) {
            joined.warnings.extend(alignment::check_overlap(&spans)?);
        }
        let starts = spans
            .iter()
            .take(8)
            .map(|(name, span)| format!("{} at {:.1} s", quote(name), span[0]));
        let more = if spans.len() > 8 { " and so on" } else { "" };
        joined.understood.push(format!(
            "The logs are aligned by their clocks, and begin: {}{more}",
            starts.collect::<Vec<_>>().join(", ")
        ));
        return Ok(clock);
    }
    let firsts = || timed.iter().map(|it| it.clock.start + it.span()[0]);
    let spread = firsts().fold(f64::MIN, f64::max) - firsts().fold(f64::MAX, f64::min);
    let are_from_boot = timed.iter().all(|it| it.clock.counts == Counts::SinceBoot);
    let reason = match chosen {
        Some(_) => "as mobility.align says",
        None if is_mixed => "since only some have a clock with the date or the time of day",
        None if are_from_boot => "since their clocks count from boot",
        None => "since their times are no dates, and may count from boot",
    };
    joined.understood.push(format!(
        "The logs are all started together, each at its first place, {reason}"
    ));
    if chosen.is_none() && is_mixed {
        joined.warnings.push(format!(
            "all logs are started together, since the times of {private} are no dates; export them \
             with their GPS time, or accept this with mobility.align = \"start\""
        ));
    } else if chosen.is_none() && !are_from_boot && spread > 1.0 {
        joined.warnings.push(format!(
            "the logs are started together, though their first times differ by up to {spread:.1} s. \
             If they share one clock, set mobility.align = \"clock\", and else \"start\""
        ));
    }
    timed
        .iter_mut()
        .for_each(|it| alignment::start_together(it));
    Ok(Clock {
        counts: Counts::SinceBoot,
        start: 0.0,
    })
}
