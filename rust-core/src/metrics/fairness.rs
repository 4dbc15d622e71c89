//! Fair values: Yoshimachi and Manabe. Both denominators have one added, as they may be zero.

use crate::node::Traffic;

/// Equation 1: work for others over own traffic.
pub(crate) fn isk_value(traffic: Traffic) -> f64 {
    traffic.relayed as f64 / (traffic.sent as f64 + traffic.received as f64 + 1.0)
}

/// Equation 2: what a node has given over what it has got.
pub(crate) fn fr_value(traffic: Traffic) -> f64 {
    (traffic.relayed as f64 + traffic.sent as f64) / (traffic.received as f64 + 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn traffic(sent: u64, received: u64, relayed: u64) -> Traffic {
        Traffic {
            sent,
            received,
            relayed,
        }
    }

    #[test]
    fn a_server_looks_idle_to_isk_and_generous_to_fr_aodv() {
        let server = traffic(90, 9, 30);
        assert_eq!(isk_value(server), 0.3);
        assert_eq!(fr_value(server), 12.0);
    }

    #[test]
    fn nothing_downloaded_or_nothing_at_all_is_finite() {
        assert_eq!(fr_value(traffic(5, 0, 7)), 12.0);
        assert_eq!(isk_value(traffic(0, 0, 7)), 7.0);
        assert_eq!(fr_value(Traffic::default()), 0.0);
        assert_eq!(isk_value(Traffic::default()), 0.0);
        assert!(fr_value(traffic(u64::MAX, 0, u64::MAX)).is_finite());
    }
}
