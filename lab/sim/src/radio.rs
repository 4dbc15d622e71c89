//! Turns the link model into the settings of ns-3's radios.

use std::ops::RangeInclusive;

use manet_scenario::link::{ANTENNA_HEIGHT, LinkModel, NodeRadio, SPEED_OF_LIGHT};
use manet_scenario::model::{Propagation, Radio, RateManager, Standard};
use manet_scenario::{Scenario, World};

use crate::Error;
use crate::bridge::{Law, PathLoss, RadioPlan, TransceiverPlan};
use crate::standards::{self, Facts};

/// The defaults of ns-3.
const NOISE_FIGURE_DB: f64 = 7.0;
const PREAMBLE_SNR_DB: f64 = 4.0;

/// These releases cannot receive 802.11b's two high rates: ns-3's bug 1095.
const DEAF_TO_HIGH_RATES: RangeInclusive<u32> = 41..=42;
const HIGHEST_LOW_RATE: f64 = 2e6;
/// From this release on, ns-3's channel starts a reception in an event of its own.
const DEFERS_RECEPTION: u32 = 48;

/// Of a frame with that many bytes, without the MAC's header.
pub(crate) fn airtime_ns(scenario: &Scenario, bytes: u32) -> i64 {
    let preamble = Facts::of(scenario).preamble_s;
    crate::nanoseconds(preamble + f64::from(bytes) * 8.0 / scenario.radio.rate_at_range())
}

/// `minor` is the release of ns-3.
pub(crate) fn plan(scenario: &Scenario, world: &World, minor: u32) -> Result<RadioPlan, Error> {
    check_release(scenario, minor)?;
    let (radio, links) = (&scenario.radio, LinkModel::new(scenario, world));
    let (facts, manager) = (Facts::of(scenario), standards::manager(scenario));
    let nodes = 0..world.node_count();
    // The wait for an acknowledgement allows one slot for the way there and back.
    let round_trip_s = 2.0 * (longest_exchange(scenario, world, &links) + 1.0) / SPEED_OF_LIGHT;
    Ok(RadioPlan {
        path_loss: path_loss(scenario, world),
        nakagami_m: radio.nakagami_m.unwrap_or(0.0),
        has_site: !world.site.is_open(),
        transceivers: nodes
            .map(|node| transceiver(links.radio_of(node), radio))
            .collect(),
        preamble_snr_db: match manager {
            Some(_) => standards::lowest_rate_snr_db(radio.standard) - 0.5,
            None => PREAMBLE_SNR_DB,
        },
        is_ofdm_only: manager.is_some() && radio.standard != Standard::B,
        standard: facts.id,
        channel: facts.channel.to_owned(),
        mode: standards::mode(radio.standard, radio.rate_at_range()),
        basic_mode: facts.basic_mode.to_owned(),
        manager: manager.unwrap_or_default().to_owned(),
        least_slot_us: (round_trip_s * 1e6).ceil() as u32,
        rts_cts: radio.rts_cts || scenario.back_pressure().is_some(),
        stock_channel: radio.stock_channel || minor >= DEFERS_RECEPTION,
    })
}

fn path_loss(scenario: &Scenario, world: &World) -> PathLoss {
    let model = scenario.path_loss();
    PathLoss {
        law: match model.law {
            Propagation::TwoRayGround => Law::TwoRayGround,
            Propagation::Friis => Law::Friis,
            Propagation::LogDistance => Law::LogDistance,
        },
        exponent: model.exponent,
        carrier_hz: model.carrier_hz,
        loss_at_1_m_db: model.at_one_metre(),
        antenna_height_m: ANTENNA_HEIGHT,
        has_heights: !world.nodes.iter().all(|node| node.track.is_flat()),
    }
}

/// The metres for which the slot is made. A budget may reach far beyond all nodes.
fn longest_exchange(scenario: &Scenario, world: &World, links: &LinkModel) -> f64 {
    let [low, high] = world.bounds();
    let needed = links.longest_two_way_link().min(low.distance(high));
    match scenario.has_fixed_range() {
        true => needed.max(scenario.usual_range()),
        false => needed,
    }
}

fn transceiver(own: &NodeRadio, radio: &Radio) -> TransceiverPlan {
    let noise_figure_db = match radio.rate_manager {
        // Noise must not spoil a frame that the link model lets through.
        RateManager::Constant => NOISE_FIGURE_DB - (radio.weakest_dbm() - own.receive_dbm).max(0.0),
        // At the edge of the range, noise leaves a manager only the lowest rate.
        _ => {
            let noise_dbm = own.receive_dbm - standards::lowest_rate_snr_db(radio.standard);
            noise_dbm - standards::thermal_dbm(radio.standard)
        }
    };
    TransceiverPlan {
        send_dbm: own.send_dbm,
        gain_db: own.gain_db,
        receive_dbm: own.receive_dbm,
        sense_dbm: own.sense_dbm,
        noise_figure_db,
        queue_length: own.queue_length,
    }
}

pub(crate) fn check_release(scenario: &Scenario, minor: u32) -> Result<(), Error> {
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
        let mut scenario = Scenario::default();
        scenario.radio.rate = rate;
        plan(&scenario, &scenario.world(1).unwrap(), minor)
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
