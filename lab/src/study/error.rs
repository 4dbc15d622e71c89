//! Faults of a study, with the place where they were written.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// Where a value comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    /// A study file as a whole, which stands for its defaults.
    File(Arc<Path>),
    Line(Arc<Path>, usize),
    /// A flag, as it was typed.
    Flag(Arc<str>),
}

impl Origin {
    pub fn error(&self, message: impl fmt::Display) -> Error {
        Error(format!("{self}: {message}"))
    }

    pub fn is_flag(&self) -> bool {
        matches!(self, Self::Flag(_))
    }

    /// The folder in which a relative path starts.
    pub fn folder(&self) -> &Path {
        match self {
            Self::File(path) | Self::Line(path, _) => path.parent().unwrap_or(Path::new("")),
            Self::Flag(_) => Path::new(""),
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => write!(f, "{}", path.display()),
            Self::Line(path, line) => write!(f, "{}:{line}", path.display()),
            Self::Flag(flag) => f.write_str(flag),
        }
    }
}

/// Why a study is refused: the place, the fault and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    /// A fault of a word on the command line.
    pub(crate) fn of_argument(typed: &str, message: impl fmt::Display) -> Self {
        Origin::Flag(typed.into()).error(message)
    }
}

impl From<manet_scenario::FileError> for Error {
    fn from(error: manet_scenario::FileError) -> Self {
        Self(error.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// A name without its case and separators, so that `MaxPaths` and `max_paths` are equal.
pub fn folded(name: &str) -> String {
    name.to_lowercase().replace(['_', '-', ' '], "")
}

/// The candidate that `typed` most likely is a misspelling of.
pub fn nearest<S: AsRef<str>>(typed: &str, candidates: &[S]) -> Option<String> {
    if typed.len() > 200 {
        return None;
    }
    let typed = folded(typed);
    let likeness = |candidate: &str| {
        let candidate = folded(candidate);
        let is_part = typed.len() >= 4 && candidate.contains(&typed);
        let likeness = strsim::normalized_damerau_levenshtein(&typed, &candidate);
        likeness.max(if is_part { 0.6 } else { 0.0 })
    };
    let scored = candidates.iter().map(|c| (likeness(c.as_ref()), c));
    let (score, best) = scored.rev().max_by(|a, b| a.0.total_cmp(&b.0))?;
    (score >= 0.6).then(|| best.as_ref().to_owned())
}

/// Ends a message about an unknown name with the likely one, and else with all of them.
pub fn suggestion<S: AsRef<str>>(typed: &str, candidates: &[S]) -> String {
    match nearest(typed, candidates) {
        Some(name) => format!("did you mean {name}?"),
        None => one_of(candidates),
    }
}

pub fn one_of<S: AsRef<str>>(candidates: &[S]) -> String {
    let names: Vec<&str> = candidates.iter().map(AsRef::as_ref).collect();
    format!("use one of {}", names.join(", "))
}
