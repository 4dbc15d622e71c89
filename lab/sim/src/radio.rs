//! Turns ranges in metres into the powers and timing that ns-3's radio works with.

use manet_scenario::settings::{Propagation, Radio};

use crate::Error;
use crate::bridge::{self, Law, PathLoss, RadioPlan};

const CLASSIC_POWER_DBM: f64 = 24.5;
/// About what the classic radio receives at its range, 29 dB above the noise.
const COMFORTABLE_DBM: f64 = -65.0;
/// Below this, noise and not the range would decide which frames arrive.
const WEAKEST_DBM: f64 = -85.0;
/// Keeps rounding from breaking a link that is exactly as long as the range.
const MARGIN_M: f64 = 1e-3;
const METRES_PER_MICROSECOND: f64 = 299.792458;
const STANDARD_SLOT_US: u32 = 20;

/// The caller holds the ns-3 lock.
pub(crate) fn plan(radio: &Radio) -> Result<RadioPlan, Error> {
    let path_loss = PathLoss {
        law: match radio.propagation {
            Propagation::TwoRayGround => Law::TwoRayGround,
            Propagation::Friis => Law::Friis,
            Propagation::LogDistance => Law::LogDistance,
        },
        exponent: radio.path_loss_exponent,
    };
    let gain_at_range = bridge::gain_db(&path_loss, radio.range + MARGIN_M);
    let gain_at_sense = bridge::gain_db(&path_loss, radio.carrier_sense() + MARGIN_M);
    let enough = CLASSIC_POWER_DBM.max(COMFORTABLE_DBM - gain_at_range);
    let send_dbm = radio.tx_power_dbm.unwrap_or(enough);
    if send_dbm + gain_at_range < WEAKEST_DBM {
        return Err(Error::WeakRadio {
            dbm: send_dbm,
            range: radio.range,
            needed: (WEAKEST_DBM - gain_at_range).ceil(),
        });
    }
    // The wait for an acknowledgement allows one slot for the way there and back.
    let round_trip_us = 2.0 * (radio.range + 1.0) / METRES_PER_MICROSECOND;
    Ok(RadioPlan {
        path_loss,
        nakagami_m: radio.nakagami_m.unwrap_or(0.0),
        send_dbm,
        receive_dbm: send_dbm + gain_at_range,
        sense_dbm: send_dbm + gain_at_sense,
        mode: format!("DsssRate{}Mbps", radio.rate / 1e6).replace('.', "_"),
        slot_us: STANDARD_SLOT_US.max(round_trip_us.ceil() as u32),
        rts_cts: radio.rts_cts,
        queue_length: radio.queue_length,
        // Fading has no greatest distance, and draws a number for every receiver.
        stock_channel: radio.stock_channel || radio.nakagami_m.is_some(),
    })
}
