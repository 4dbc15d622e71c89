//! Turns ranges in metres into the powers and timing that ns-3's radio works with.

use std::ops::RangeInclusive;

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

/// These releases cannot receive 802.11b's two high rates: ns-3's bug 1095.
const DEAF_TO_HIGH_RATES: RangeInclusive<u32> = 41..=42;
const HIGHEST_LOW_RATE: f64 = 2e6;
/// From this release on, ns-3's channel starts a reception in an event of its own.
const DEFERS_RECEPTION: u32 = 48;

/// The caller holds the ns-3 lock.
pub(crate) fn plan(radio: &Radio) -> Result<RadioPlan, Error> {
    plan_for_release(radio, crate::NS3_MINOR)
}

fn plan_for_release(radio: &Radio, minor: u32) -> Result<RadioPlan, Error> {
    if DEAF_TO_HIGH_RATES.contains(&minor) && radio.rate > HIGHEST_LOW_RATE {
        let mbps = radio.rate / 1e6;
        return Err(Error::UnreceivableRate { mbps, minor });
    }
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
        stock_channel: radio.stock_channel || minor >= DEFERS_RECEPTION,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn planned(rate: f64, minor: u32) -> Result<RadioPlan, Error> {
        let _ns3 = bridge::lock_ns3();
        let radio = Radio {
            rate,
            ..manet_scenario::Settings::default().radio
        };
        plan_for_release(&radio, minor)
    }

    #[test]
    fn rates_that_a_release_cannot_receive_are_refused() {
        for minor in 37..=48 {
            assert!(planned(1e6, minor).is_ok() && planned(2e6, minor).is_ok());
            for rate in [5.5e6, 11e6] {
                assert_eq!(planned(rate, minor).is_err(), minor == 41 || minor == 42);
            }
        }
        let refusal = planned(5.5e6, 41).err().unwrap().to_string();
        assert!(refusal.contains("ns-3.41 cannot receive frames at 5.5 Mb/s"));
    }

    #[test]
    fn a_release_that_defers_receptions_gets_its_own_channel() {
        assert!(!planned(2e6, 47).unwrap().stock_channel);
        assert!(planned(2e6, 48).unwrap().stock_channel);
    }
}
