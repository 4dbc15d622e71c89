//! Turns ranges in metres into the powers and timing that ns-3's radio works with.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use manet_scenario::Scenario;
use manet_scenario::model::{Propagation, RateManager, Standard};

use crate::Error;
use crate::bridge::{self, Law, PathLoss, RadioPlan};
use crate::standards::{self, Facts};

const CLASSIC_POWER_DBM: f64 = 24.5;
/// About what the classic radio receives at its range, 29 dB above the noise.
const COMFORTABLE_DBM: f64 = -65.0;
/// Keeps rounding from breaking a link that is exactly as long as the range.
const MARGIN_M: f64 = 1e-3;
const METRES_PER_MICROSECOND: f64 = 299.792458;

/// These releases cannot receive 802.11b's two high rates: ns-3's bug 1095.
const DEAF_TO_HIGH_RATES: RangeInclusive<u32> = 41..=42;
const HIGHEST_LOW_RATE: f64 = 2e6;
/// From this release on, ns-3's channel starts a reception in an event of its own.
const DEFERS_RECEPTION: u32 = 48;

/// The caller holds the ns-3 lock.
pub(crate) fn plan(scenario: &Scenario) -> Result<RadioPlan, Error> {
    plan_for_release(scenario, crate::NS3_MINOR)
}

/// Of a frame with that many bytes, without the MAC's header.
pub(crate) fn airtime_ns(scenario: &Scenario, bytes: u32) -> i64 {
    let preamble = Facts::of(scenario).preamble_s;
    crate::nanoseconds(preamble + f64::from(bytes) * 8.0 / rate_at_range(scenario))
}

/// The rate that must get through at the range.
fn rate_at_range(scenario: &Scenario) -> f64 {
    match scenario.radio.rate_manager {
        RateManager::Constant => scenario.radio.rate,
        _ => scenario.radio.standard.rates()[0],
    }
}

fn plan_for_release(scenario: &Scenario, minor: u32) -> Result<RadioPlan, Error> {
    let rts_cts = scenario.radio.rts_cts || scenario.back_pressure().is_some();
    check_release(scenario, minor)?;
    let (radio, standard) = (&scenario.radio, scenario.radio.standard);
    let (facts, manager, rate) = (
        Facts::of(scenario),
        standards::manager(scenario),
        rate_at_range(scenario),
    );
    let wavelength = METRES_PER_MICROSECOND * 1e6 / facts.carrier_hz;
    let path_loss = PathLoss {
        law: match radio.propagation {
            Propagation::TwoRayGround => Law::TwoRayGround,
            Propagation::Friis => Law::Friis,
            Propagation::LogDistance => Law::LogDistance,
        },
        exponent: radio.path_loss_exponent,
        carrier_hz: facts.carrier_hz,
        loss_at_1_m_db: (2000.0 * (4.0 * PI / wavelength).log10()).round() / 100.0,
        has_heights: false,
    };
    let gain_at_range = bridge::gain_db(&path_loss, radio.range + MARGIN_M);
    let gain_at_sense = bridge::gain_db(&path_loss, radio.carrier_sense() + MARGIN_M);
    let weakest_dbm = standards::weakest_dbm(standard, rate);
    let send_dbm = radio.tx_power.unwrap_or(match manager {
        // With more power, a manager would use the highest rate over every link.
        Some(_) => weakest_dbm - gain_at_range,
        None => CLASSIC_POWER_DBM.max(COMFORTABLE_DBM - gain_at_range),
    });
    if send_dbm < weakest_dbm - gain_at_range {
        return Err(Error::WeakRadio {
            dbm: send_dbm,
            range: radio.range,
            needed: (weakest_dbm - gain_at_range).ceil(),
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
        standard: facts.id,
        channel: facts.channel.to_owned(),
        mode: standards::mode(standard, rate),
        basic_mode: facts.basic_mode.to_owned(),
        manager: manager.unwrap_or_default().to_owned(),
        least_slot_us: round_trip_us.ceil() as u32,
        rts_cts,
        queue_length: radio.queue_length,
        stock_channel: radio.stock_channel || minor >= DEFERS_RECEPTION,
    })
}

fn check_release(scenario: &Scenario, minor: u32) -> Result<(), Error> {
    let (standard, rate) = (scenario.radio.standard, scenario.radio.rate);
    let is_deaf = DEAF_TO_HIGH_RATES.contains(&minor);
    let fault = match (scenario.radio.rate_manager, standard) {
        (RateManager::Constant, Standard::B) if is_deaf && rate > HIGHEST_LOW_RATE => {
            return Err(Error::UnreceivableRate {
                mbps: rate / 1e6,
                minor,
            });
        }
        (RateManager::Constant, _) => return Ok(()),
        (_, Standard::B | Standard::G) if is_deaf => {
            "cannot receive 5.5 and 11 Mb/s, which a rate manager would try"
        }
        _ => return Ok(()),
    };
    Err(Error::LacksRadio {
        minor,
        fault,
        key: "radio.rate_manager",
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn planned(rate: f64, minor: u32) -> Result<RadioPlan, Error> {
        let _ns3 = bridge::lock_ns3();
        let mut scenario = Scenario::default();
        scenario.radio.rate = rate;
        plan_for_release(&scenario, minor)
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
    fn rate_managers_that_a_release_cannot_run_are_refused() {
        let mut scenario = Scenario::default();
        scenario.radio.rate_manager = RateManager::Minstrel;
        let refused = |scenario: &Scenario| -> Vec<u32> {
            (37..=48)
                .filter(|&minor| check_release(scenario, minor).is_err())
                .collect()
        };
        assert_eq!(refused(&scenario), [41, 42]);
        scenario.radio.standard = Standard::A;
        assert!(refused(&scenario).is_empty());
    }

    #[test]
    fn a_release_that_defers_receptions_gets_its_own_channel() {
        assert!(!planned(2e6, 47).unwrap().stock_channel);
        assert!(planned(2e6, 48).unwrap().stock_channel);
    }
}
