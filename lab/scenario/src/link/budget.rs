//! The link budget: each group's power, gain and sensitivity, and the ranges that follow.

use super::PathLoss;
use crate::Scenario;
use crate::model::Transceiver;
use crate::random::Random;

/// That of ns-2's classic radio.
const CLASSIC_POWER_DBM: f64 = 24.5;
/// About what the classic radio receives at its range, 29 dB above the noise.
const COMFORTABLE_DBM: f64 = -65.0;
/// Keeps rounding from breaking a link that is exactly as long as the range.
const MARGIN_M: f64 = 1e-3;

/// The radio of a group's nodes, with nothing left open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NodeRadio {
    pub send_dbm: f64,
    /// It counts in sending and in receiving.
    pub gain_db: f64,
    /// The weakest frame that it decodes.
    pub receive_dbm: f64,
    /// The weakest signal that has any effect on it.
    pub sense_dbm: f64,
    pub queue_length: u32,
    /// Zero for exact readings.
    pub signal_step: f64,
    pub signal_noise: f64,
}

impl NodeRadio {
    /// What its driver reports of a frame that arrives with `dbm`. The error follows from `frame`
    /// alone, so that all who ask get the same, and asking changes nothing.
    pub fn reading(&self, mut dbm: f64, frame: [u64; 3]) -> f64 {
        if self.signal_noise > 0.0 {
            dbm += self.signal_noise * Random::keyed(frame).normal();
        }
        match self.signal_step {
            0.0 => dbm,
            step => (dbm / step).round() * step,
        }
    }

    /// How many dB its frames may lose on their way to `receiver`.
    pub fn budget_to(&self, receiver: &Self) -> f64 {
        self.send_dbm + self.gain_db + receiver.gain_db - receiver.receive_dbm
    }
}

impl PathLoss {
    /// The distance that a budget of `db` spans, to a micrometre.
    pub fn range_for(&self, db: f64) -> f64 {
        ((self.distance_for(db) - MARGIN_M).max(0.0) * 1e6).round() / 1e6
    }

    fn budget_for(&self, range: f64) -> f64 {
        self.over(range + MARGIN_M)
    }
}

impl Scenario {
    pub fn path_loss(&self) -> PathLoss {
        PathLoss::of(&self.radio)
    }

    /// The radio of a group that has none of its own.
    pub fn usual_radio(&self) -> NodeRadio {
        let (keys, loss) = (&self.radio.usual, self.path_loss());
        let gain_db = keys.antenna_gain.unwrap_or(0.0);
        let (send_dbm, receive_dbm, range) = match keys.sensitivity {
            Some(receive_dbm) => {
                let send_dbm = keys.tx_power.unwrap_or(CLASSIC_POWER_DBM);
                let range = loss.range_for(send_dbm + 2.0 * gain_db - receive_dbm);
                (send_dbm, receive_dbm, range)
            }
            None => {
                let range = keys.range.unwrap_or(Transceiver::USUAL_RANGE);
                let lost = loss.budget_for(range) - 2.0 * gain_db;
                let enough = CLASSIC_POWER_DBM.max(COMFORTABLE_DBM + lost);
                let send_dbm = keys.tx_power.unwrap_or(enough);
                (send_dbm, send_dbm - lost, range)
            }
        };
        let sensing = self.radio.carrier_sense_range.unwrap_or(range * 11.0 / 5.0);
        NodeRadio {
            send_dbm,
            gain_db,
            receive_dbm,
            sense_dbm: receive_dbm - (loss.budget_for(sensing) - loss.budget_for(range)),
            queue_length: keys.queue_length.unwrap_or(Transceiver::USUAL_QUEUE),
            signal_step: keys.signal_step.unwrap_or(0.0),
            signal_noise: keys.signal_noise.unwrap_or(0.0),
        }
    }

    /// By group.
    pub fn radios(&self) -> Vec<NodeRadio> {
        let usual = self.usual_radio();
        let groups = self.groups.iter();
        groups.map(|it| self.radio_with(&it.radio, usual)).collect()
    }

    fn radio_with(&self, own: &Transceiver, usual: NodeRadio) -> NodeRadio {
        let gain_db = own.antenna_gain.unwrap_or(usual.gain_db);
        let written = own.tx_power.or(self.radio.usual.tx_power);
        let lost = own
            .range
            .map(|it| self.path_loss().budget_for(it) - 2.0 * gain_db);
        // A power that the study has written is never changed to fit a range.
        let (send_dbm, receive_dbm) = match (own.sensitivity, lost, written) {
            (Some(weakest), ..) => (written.unwrap_or(CLASSIC_POWER_DBM), weakest),
            (None, Some(lost), Some(power)) => (power, power - lost),
            (None, Some(lost), None) => (usual.receive_dbm + lost, usual.receive_dbm),
            (None, None, _) => (written.unwrap_or(usual.send_dbm), usual.receive_dbm),
        };
        NodeRadio {
            send_dbm,
            gain_db,
            receive_dbm,
            sense_dbm: usual.sense_dbm + (receive_dbm - usual.receive_dbm),
            queue_length: own.queue_length.unwrap_or(usual.queue_length),
            signal_step: own.signal_step.unwrap_or(usual.signal_step),
            signal_noise: own.signal_noise.unwrap_or(usual.signal_noise),
        }
    }

    /// That between two usual radios, in the open.
    pub fn usual_range(&self) -> f64 {
        let radio = self.usual_radio();
        self.path_loss().range_for(radio.budget_to(&radio))
    }

    /// Whether a link depends on its length alone.
    pub fn is_in_the_open(&self) -> bool {
        self.radio.shadowing == 0.0 && self.buildings.is_none()
    }

    /// Up to which distance in the open a node of the group `to` decodes one of the group `from`.
    pub fn range_between(&self, from: usize, to: usize) -> f64 {
        let radios = self.radios();
        self.path_loss()
            .range_for(radios[from].budget_to(&radios[to]))
    }

    /// Whether `radio.range` holds for all nodes, so that no other key can lengthen a link in the open.
    pub fn has_fixed_range(&self) -> bool {
        let groups = || self.groups.iter().map(|it| &it.radio);
        self.radio.usual.sensitivity.is_none() && !groups().any(Transceiver::changes_budget)
    }
}
