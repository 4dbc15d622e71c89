//! Paths rank by the arrival of their replies: Zhao, Zhang and Liu (2021), section 2.2.

use std::cmp::Ordering;

use crate::aodv::mechanisms::Scoring;
use crate::aodv::table::Path;

pub(crate) struct ArrivalOrder;

impl Scoring for ArrivalOrder {
    fn compare(&self, a: &Path, b: &Path) -> Ordering {
        a.arrival_index.cmp(&b.arrival_index)
    }
}
