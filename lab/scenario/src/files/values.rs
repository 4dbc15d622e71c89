//! The numbers and node names in trace files.

use crate::limits::{MAX_COORDINATE, MAX_NODES};
use crate::text::quote;
use std::ops::RangeInclusive;

pub(super) fn number(word: &str, what: &str, allowed: RangeInclusive<f64>) -> Result<f64, String> {
    let (low, high) = (allowed.start(), allowed.end());
    let advice = match word.parse::<f64>() {
        // Adding zero turns -0 into 0, which sorts and hashes as the same value.
        Ok(value) if allowed.contains(&value) => return Ok(value + 0.0),
        Ok(_) => format!("it must be from {low} to {high}"),
        Err(_) if word.contains(['$', '[']) => {
            "Tcl variables and expressions are not evaluated, so write the number itself".into()
        }
        Err(_) if word.contains(',') => {
            "write numbers with a decimal point and no commas, and spaces between them".into()
        }
        Err(_) => "write a plain number such as 12.5".into(),
    };
    Err(format!("{} is no valid {what}; {advice}", quote(word)))
}

/// Files may go on long after any run has ended.
pub(super) fn time(word: &str) -> Result<f64, String> {
    let time = number(word, "time", 0.0..=1e12)?;
    // The simulator counts nanoseconds, and a far shorter leg would have an infinite speed.
    Ok(if time < 1e-9 { 0.0 } else { time })
}

pub(super) fn coordinate(word: &str) -> Result<f64, String> {
    number(word, "coordinate", -MAX_COORDINATE..=MAX_COORDINATE)
}

/// The 3 of `$node_(3)` or `$n3`, or of the `$g(3)` by which SUMO's activity files name the node.
pub(super) fn node(word: &str) -> Result<u32, String> {
    let index = match word.strip_suffix(')') {
        Some(word) => word.split_once('('),
        None => word
            .find(|c: char| c.is_ascii_digit())
            .map(|at| word.split_at(at)),
    };
    match index {
        Some(("$node_" | "$node" | "$n_" | "$n" | "$g", digits))
            if !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()) =>
        {
            digits
                .parse()
                .ok()
                .filter(|&node| node < MAX_NODES)
                .ok_or_else(|| {
                    let shown = quote(word);
                    format!(
                        "{shown} is past the limit of {MAX_NODES} nodes; number the nodes from 0"
                    )
                })
        }
        _ => Err(format!(
            "{} is no node; write one as `$node_(3)`",
            quote(word)
        )),
    }
}

/// The middle one, the higher of two, or 0 of none.
pub(super) fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or_default()
}
