//! The destination answers every neighbour's copy of a request: ISK, as Yoshimachi and Manabe
//! describe it.

use crate::aodv::mechanisms::{Flood, Numbering, RequestCopy};

pub(crate) struct AnswerEveryCopy;

impl Flood for AnswerEveryCopy {
    fn answers(&self, copy: &RequestCopy, earlier: &[RequestCopy]) -> bool {
        earlier.iter().all(|other| other.from != copy.from)
    }

    fn numbering(&self) -> Numbering {
        Numbering::PerRequest
    }
}
