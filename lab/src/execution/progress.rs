//! Tells how far a study is: on one line in a terminal, and else in a line now and then.

use crate::folder::code::TUNED_FROM;
use crate::folder::manifest::Task;
use crate::note;
use std::collections::BTreeMap;
use std::io::{IsTerminal, Write, stderr};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const CLEAR_LINE: &str = "\r\x1b[K";

/// With less to go, tuning would take longer than it saves.
const WORTH_TUNING_S: f64 = 1800.0;

/// Once for a command, which may run many studies.
static HAS_ADVISED: AtomicBool = AtomicBool::new(TUNED_FROM.is_some());

#[derive(Clone, Copy, Default)]
struct Tally {
    left: usize,
    timed: usize,
    seconds: f64,
}

pub struct Progress {
    total: usize,
    ended: usize,
    failed: usize,
    jobs: usize,
    /// By protocol, since one may take several times as long as another.
    tallies: BTreeMap<usize, Tally>,
    running: BTreeMap<String, (usize, Instant)>,
    began: Instant,
    next_line: Duration,
    is_terminal: bool,
}

impl Progress {
    pub fn new(tasks: &[Task], jobs: usize) -> Self {
        let mut tallies = BTreeMap::<usize, Tally>::new();
        for task in tasks {
            tallies.entry(task.protocol).or_default().left += 1;
        }
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        Self {
            total: tasks.len(),
            ended: 0,
            failed: 0,
            jobs,
            tallies,
            running: BTreeMap::new(),
            began: Instant::now(),
            next_line: Duration::from_secs(10),
            is_terminal: stderr().is_terminal() && !is_dumb,
        }
    }

    pub fn start(&mut self, task: &Task) {
        let started = (task.protocol, Instant::now());
        self.running.insert(task.id.clone(), started);
    }

    pub fn end(&mut self, task: &Task, has_failed: bool) {
        self.ended += 1;
        self.failed += usize::from(has_failed);
        let tally = self.tallies.entry(task.protocol).or_default();
        tally.left -= 1;
        if let Some((_, started)) = self.running.remove(&task.id) {
            tally.timed += 1;
            tally.seconds += started.elapsed().as_secs_f64();
        }
    }

    pub fn tell(&self, line: &str) {
        let clear = if self.is_terminal { CLEAR_LINE } else { "" };
        note(format_args!("{clear}{line}"));
    }

    pub fn show(&mut self) {
        let elapsed = self.began.elapsed();
        if let Some(advice) = self.advice(elapsed.as_secs_f64()) {
            self.tell(advice);
        }
        if self.is_terminal {
            let _ = write!(stderr(), "{CLEAR_LINE}{}", self.line());
        } else if elapsed >= self.next_line {
            // Ever rarer, so that a study of days does not fill its log.
            self.next_line = elapsed + (elapsed / 10).max(Duration::from_secs(10));
            note(self.line());
        }
    }

    pub fn finish(&self) {
        self.tell(&self.line());
    }

    fn advice(&self, elapsed: f64) -> Option<&'static str> {
        let is_long = self.seconds_left(elapsed)? > WORTH_TUNING_S;
        (is_long && !HAS_ADVISED.swap(true, Ordering::Relaxed)).then_some(
            "This will take a while. ./manet tune makes simulations about twice as fast, with the \
             same results; if you stop for it, the finished runs are kept.",
        )
    }

    fn line(&self) -> String {
        let mut line = format!("{}/{} simulations", self.ended, self.total);
        if self.failed > 0 {
            line += &format!(" ({} failed)", self.failed);
        }
        let elapsed = self.began.elapsed().as_secs_f64();
        line += &format!(" in {}", clock(elapsed));
        if let Some(left) = self.seconds_left(elapsed) {
            line += &format!(", about {} left", clock(left.max(1.0)));
        }
        line
    }

    fn seconds_left(&self, elapsed: f64) -> Option<f64> {
        if self.ended == 0 || self.ended == self.total {
            return None;
        }
        let timed: usize = self.tallies.values().map(|tally| tally.timed).sum();
        if timed == 0 {
            // The runs are made elsewhere, so only their rate is known.
            return Some(elapsed * (self.total - self.ended) as f64 / self.ended as f64);
        }
        let overall = self.tallies.values().map(|t| t.seconds).sum::<f64>() / timed as f64;
        let mean = |tally: &Tally| match tally.timed {
            0 => overall,
            timed => tally.seconds / timed as f64,
        };
        let whole: f64 = self.tallies.values().map(|t| t.left as f64 * mean(t)).sum();
        let spent = self.running.values().map(|(protocol, started)| {
            let seconds = started.elapsed().as_secs_f64();
            seconds.min(mean(&self.tallies[protocol]))
        });
        let cores = self.jobs.min(self.total - self.ended);
        Some((whole - spent.sum::<f64>()) / cores as f64)
    }
}

fn clock(seconds: f64) -> String {
    match seconds.round() as u64 {
        seconds @ ..100 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds % 3600 / 60),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_left_follows_each_protocols_own_pace() {
        let task = |protocol, run| Task {
            id: format!("{protocol}-{run}"),
            point: 0,
            protocol,
            run,
        };
        let tasks: Vec<Task> = (1..=3)
            .flat_map(|run| [task(0, run), task(1, run)])
            .collect();
        let mut progress = Progress::new(&tasks, 2);
        assert_eq!(progress.seconds_left(5.0), None);
        progress.ended = 4;
        let tally = |left, timed, seconds| Tally {
            left,
            timed,
            seconds,
        };
        progress.tallies = [(0, tally(0, 3, 30.0)), (1, tally(2, 1, 60.0))].into();
        assert_eq!(progress.seconds_left(60.0), Some(60.0));
    }

    #[test]
    fn a_study_with_long_to_go_mentions_tuning_once() {
        let mut progress = Progress::new(&[], 1);
        (progress.total, progress.ended) = (10, 1);
        assert_eq!(progress.advice(60.0), None);
        assert!(progress.advice(600.0).unwrap().contains("./manet tune"));
        assert_eq!(progress.advice(600.0), None);
    }

    #[test]
    fn long_times_are_shown_in_large_units() {
        assert_eq!(
            [59.6, 125.0, 7380.0].map(clock),
            ["60 s", "2 min 5 s", "2 h 3 min"]
        );
    }
}
