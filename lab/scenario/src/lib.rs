//! Settings, movement, traffic and measurements of one simulation run.

pub mod outcome;
