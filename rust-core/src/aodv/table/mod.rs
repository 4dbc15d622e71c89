//! The route table. Nothing else adds or removes a path.

mod path;
mod route;
mod routes;
mod rules;
#[cfg(test)]
mod tests;

pub(crate) use path::{COST_STEPS_PER_UNIT, Offer, Path, Rank, Score, Trail};
pub(crate) use route::Route;
pub(crate) use routes::{Table, Target};
pub(crate) use rules::{Multipath, Rules};
