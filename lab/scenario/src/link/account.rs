//! A scenario's radio in sentences, and what may mislead in it.

use super::NodeRadio;
use crate::Scenario;
use crate::model::{Propagation, RateManager, Standard, Transceiver};

/// With more kinds of radio than these, the ranges between them would fill a page.
const MOST_KINDS: usize = 4;
/// A sensitivity so far below that of ns-3's own receiver is better than any real one.
const MOST_DB_BELOW_USUAL: f64 = 15.0;

impl Scenario {
    /// The channel, each group's power and range, and the site: sentences without their full stops.
    pub fn describe_radio(&self) -> Vec<String> {
        let kinds = self.kinds_of_radio();
        let mut sentences = vec![self.describe_channel()];
        for (names, radio) in &kinds {
            let range = metres(self.path_loss().range_for(radio.budget_to(radio)));
            sentences.push(match kinds.len() {
                1 => format!("The nodes send {}: the range is {range}", describe(radio)),
                _ => format!(
                    "The nodes of {names} send {}: the range among them is {range}",
                    describe(radio)
                ),
            });
        }
        for (place, (one, a)) in kinds
            .iter()
            .enumerate()
            .filter(|_| kinds.len() <= MOST_KINDS)
        {
            for (other, b) in &kinds[place + 1..] {
                let [there, back] = [a.budget_to(b), b.budget_to(a)]
                    .map(|db| metres(self.path_loss().range_for(db)));
                sentences.push(match there == back {
                    true => format!("The range between {one} and {other} is {there}"),
                    false => format!(
                        "The range from {one} to {other} is {there}, but back it is {back}, so some links are one-way"
                    ),
                });
            }
        }
        sentences.extend(self.describe_site());
        sentences
    }

    /// The groups that have the same link budget, by their names.
    fn kinds_of_radio(&self) -> Vec<(String, NodeRadio)> {
        let budget = |it: &NodeRadio| [it.send_dbm, it.gain_db, it.receive_dbm];
        let mut kinds: Vec<(String, NodeRadio)> = Vec::new();
        for (group, radio) in self.groups.iter().zip(self.radios()) {
            match kinds.iter_mut().find(|it| budget(&it.1) == budget(&radio)) {
                Some((names, _)) => *names += &format!(", {}", group.name),
                None => kinds.push((group.name.clone(), radio)),
            }
        }
        kinds
    }

    fn describe_channel(&self) -> String {
        let radio = &self.radio;
        let rate = match radio.rate_manager {
            RateManager::Constant => format!("at {} Mbps", radio.rate / 1e6),
            manager => format!("under {manager}"),
        };
        let mut text = format!(
            "{} {rate} and {} MHz, with {} path loss",
            radio.standard,
            radio.carrier_hz() / 1e6,
            radio.propagation
        );
        if radio.propagation == Propagation::LogDistance {
            text += &format!(" of exponent {}", radio.path_loss_exponent);
        }
        if let Some(shape) = radio.nakagami_m {
            text += &format!(" and Nakagami fading of m = {shape}");
        }
        text
    }

    fn describe_site(&self) -> Option<String> {
        let radio = &self.radio;
        let shadowing = (radio.shadowing > 0.0).then(|| {
            let (deviation, distance) = (radio.shadowing, radio.shadowing_distance);
            format!("shadowing of {deviation} dB, which changes over {distance} m")
        });
        let buildings = self.buildings.as_ref().map(|it| {
            let (wall, metre) = (it.wall_loss, it.loss_per_metre);
            format!("buildings that take {wall} dB for each wall and {metre} dB for each metre")
        });
        let parts: Vec<String> = shadowing.into_iter().chain(buildings).collect();
        (!parts.is_empty()).then(|| {
            format!(
                "That holds in the open; the site has {}",
                parts.join(", and ")
            )
        })
    }

    /// By how many dB the loudest radio is above the legal limit, and a sentence that says so.
    pub fn excess_power(&self) -> Option<(f64, String)> {
        let radiated = |it: &NodeRadio| it.send_dbm + it.gain_db;
        let kinds = self.kinds_of_radio();
        let (names, loudest) = kinds
            .iter()
            .max_by(|a, b| radiated(&a.1).total_cmp(&radiated(&b.1)))?;
        let (dbm, limit) = (radiated(loudest), self.radio.standard.legal_dbm());
        let who = match kinds.len() {
            1 => "The nodes".to_owned(),
            _ => format!("The nodes of {names}"),
        };
        let advice = match self.radio.usual.sensitivity {
            Some(_) => "Lower the power or the gain.",
            None => {
                "For the range that a real radio has, set radio.tx_power and radio.sensitivity in place of radio.range."
            }
        };
        let sentence = format!(
            "{who} radiate {}, but a real {} radio may radiate at most {}. {advice}",
            power(dbm),
            self.radio.standard,
            power(limit)
        );
        (dbm > limit).then_some((dbm - limit, sentence))
    }

    /// Sentences on a link budget that is legal but unlike a real one.
    pub fn doubts_on_budget(&self) -> Vec<String> {
        let radio = &self.radio;
        let all = self.groups.iter().map(|it| &it.radio).chain([&radio.usual]);
        let Some(best) = all.filter_map(|it| it.sensitivity).reduce(f64::min) else {
            return Vec::new();
        };
        let limit = radio.weakest_dbm() - MOST_DB_BELOW_USUAL;
        let too_good = (best < limit).then(|| {
            format!(
                "No real {} radio has a sensitivity below {limit} dBm at {} Mbps, so its range is too long.",
                radio.standard,
                radio.rate_at_range() / 1e6
            )
        });
        let classic = (radio.standard == Standard::B && radio.frequency.is_none()).then(|| {
            "The range follows from 914 MHz, the carrier of ns-2's classic radio. For real 802.11b, \
             set radio.frequency = \"2.4GHz\"."
                .to_owned()
        });
        too_good.into_iter().chain(classic).collect()
    }

    /// Whether the key `name` of `[radio]` changes no link or queue, as each group has its own.
    pub fn groups_overrule(&self, name: &str) -> bool {
        let has_own: fn(&Transceiver) -> bool = match name {
            "radio.range" | "radio.sensitivity" => |it| it.range.or(it.sensitivity).is_some(),
            "radio.queue_length" => |it| it.queue_length.is_some(),
            "radio.signal_step" => |it| it.signal_step.is_some(),
            "radio.signal_noise" => |it| it.signal_noise.is_some(),
            // Under a range, the next two set the sensitivity that the groups take over.
            _ if self.radio.usual.sensitivity.is_none() => return false,
            "radio.tx_power" => |it| it.tx_power.is_some(),
            "radio.antenna_gain" => |it| it.antenna_gain.is_some(),
            _ => return false,
        };
        self.groups.iter().all(|it| has_own(&it.radio))
    }

    /// Whether `radio.range` makes up for any change of the key `name`.
    pub fn range_overrules(&self, name: &str) -> bool {
        let groups = || self.groups.iter().map(|it| &it.radio);
        let by_range =
            self.radio.usual.sensitivity.is_none() && groups().all(|it| it.sensitivity.is_none());
        let is_open = self.is_in_the_open();
        match name {
            "radio.tx_power" => by_range && groups().all(|it| it.tx_power.is_none()),
            "radio.antenna_gain" => by_range && groups().all(|it| it.antenna_gain.is_none()),
            "radio.frequency" => {
                self.has_fixed_range()
                    && (is_open || self.radio.propagation != Propagation::TwoRayGround)
            }
            "radio.propagation" | "radio.path_loss_exponent" => self.has_fixed_range() && is_open,
            _ => false,
        }
    }
}

fn describe(radio: &NodeRadio) -> String {
    let gain = match radio.gain_db {
        0.0 => String::new(),
        db => format!(" through an antenna of {db} dB,"),
    };
    let weakest = tenths(radio.receive_dbm);
    format!(
        "{}{gain} and receive down to {weakest} dBm",
        power(radio.send_dbm)
    )
}

fn power(dbm: f64) -> String {
    let two_digits = |value: f64| format!("{value:.1e}").parse().unwrap_or(value);
    match 10f64.powf(dbm / 10.0) {
        milliwatts @ ..995.0 => format!("{} dBm ({} mW)", tenths(dbm), two_digits(milliwatts)),
        milliwatts => format!("{} dBm ({} W)", tenths(dbm), two_digits(milliwatts / 1e3)),
    }
}

fn metres(length: f64) -> String {
    format!("{} m", tenths(length))
}

fn tenths(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}
