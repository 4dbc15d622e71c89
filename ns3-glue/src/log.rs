//! Collects the core's `tracing` events for `NS_LOG`.
//!
//! No subscriber exists until logging is first switched on, so an event costs one comparison.

use std::fmt::{Debug, Write};
use std::mem;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use tracing::field::Field;
use tracing::level_filters::LevelFilter;
use tracing::span::{Attributes, Id, Record};
use tracing::{Event, Metadata, Subscriber};

use crate::bridge::LogLevel;

struct Log {
    level: LevelFilter,
    lines: Vec<String>,
}

fn log() -> MutexGuard<'static, Log> {
    static LOG: Mutex<Log> = Mutex::new(Log {
        level: LevelFilter::OFF,
        lines: Vec::new(),
    });
    LOG.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn set_log_level(level: LogLevel) {
    static INSTALL: Once = Once::new();
    log().level = match level {
        LogLevel::Trace => LevelFilter::TRACE,
        LogLevel::Debug => LevelFilter::DEBUG,
        _ => LevelFilter::OFF,
    };
    // A Rust program that has a subscriber of its own keeps it, and gets the events there.
    INSTALL.call_once(|| tracing::subscriber::set_global_default(Collector).unwrap_or_default());
    tracing::callsite::rebuild_interest_cache();
}

pub(crate) fn take_log() -> Vec<String> {
    mem::take(&mut log().lines)
}

struct Collector;

impl Subscriber for Collector {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.is_event() && *metadata.level() <= log().level
    }

    fn max_level_hint(&self) -> Option<LevelFilter> {
        Some(log().level)
    }

    fn event(&self, event: &Event<'_>) {
        let mut line = String::new();
        event.record(&mut |field: &Field, value: &dyn Debug| {
            // Writing to a string cannot fail.
            let _ = match field.name() {
                "message" => write!(line, " {value:?}"),
                name => write!(line, " {name}={value:?}"),
            };
        });
        log().lines.push(line.trim_start().to_owned());
    }

    // Spans are never enabled.
    fn new_span(&self, _: &Attributes<'_>) -> Id {
        Id::from_u64(1)
    }

    fn record(&self, _: &Id, _: &Record<'_>) {}

    fn record_follows_from(&self, _: &Id, _: &Id) {}

    fn enter(&self, _: &Id) {}

    fn exit(&self, _: &Id) {}
}
