//! The scenario of a study, and the movement, traffic and measurements of one run.
//!
//! A [`Scenario`] has groups of nodes and classes of traffic. [`Scenario::world`] draws from it the
//! concrete movement, traffic and failures of run *k*, which the simulator replays for every
//! protocol. Quantities are in SI units: seconds, metres, bits per second, joules and watts.

mod check;
mod draw;
mod error;
mod files;
pub mod keys;
mod layout;
pub mod limits;
pub mod link;
pub mod metrics;
pub mod model;
pub mod outcome;
pub mod paper;
mod random;
pub mod snapshot;
pub mod text;
mod track;
mod validate;
mod world;

pub use check::{Examined, InputChecker};
pub use error::{Error, FileError, SettingError};
pub use files::{InputFile, Inputs, expanded};
pub use model::Scenario;
pub use track::{Place, Position, Track, Waypoint};
pub use world::{Broadcast, Exchange, Flow, FlowKind, Gaps, Node, Pace, Switch, World};
