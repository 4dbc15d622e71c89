//! Refuses impossible classes of traffic.

use super::{Checked, range, require, within};
use crate::limits::{MAX_BROADCAST_SIZE, MIN_PACKET_SIZE, MIN_TIME};
use crate::model::{Class, Parties, Standard, TrafficKind, Transport};
use crate::{Scenario, SettingError};

impl Scenario {
    pub(super) fn validate_classes(&self) -> Checked {
        for class in &self.classes {
            let key = |own| self.class_key(class, own);
            within(
                &key("stop"),
                self.traffic_stop(class),
                MIN_TIME,
                self.run.duration,
                " s",
            )?;
            if let TrafficKind::File(listed) = &class.traffic.kind {
                require(listed.file.is_some(), &key("file"), "not set", "a path")?;
            }
            if let Some(parties) = class.traffic.kind.parties() {
                self.validate_parties(class, parties)?;
            }
            self.validate_back_pressure(class)?;
        }
        Ok(())
    }

    fn validate_parties(&self, class: &Class, parties: &Parties) -> Checked {
        let (key, kind) = (|own| self.class_key(class, own), &class.traffic.kind);
        let ([first, last], stop) = (self.traffic_start(parties), self.traffic_stop(class));
        range(&key("start"), [first, last], self.run.duration, " s")?;
        let (value, allowed) = (
            format!("{first} to {last} s"),
            format!("before traffic stops at {stop} s"),
        );
        require(last < stop, &key("start"), value, allowed)?;
        let has_pairs = kind.ends().is_some_and(|ends| !ends.pairs.is_empty());
        require(
            !has_pairs || parties.are_open(),
            &key("pairs"),
            "set",
            "left out beside from and to",
        )?;
        let Some(audience) = parties.audience() else {
            return Ok(());
        };
        let refuse = |allowed| Err(SettingError::new(key("to"), audience.name(), allowed));
        match kind.datagrams() {
            _ if parties.to.len() > 1 => refuse("alone, and not in a list".to_owned()),
            None => refuse(format!(
                "a group or a node, as {} cannot be broadcast",
                kind.name()
            )),
            Some(datagrams) => require(
                datagrams.packet_size <= MAX_BROADCAST_SIZE,
                &key("packet_size"),
                format!("{} bytes", datagrams.packet_size),
                format!(
                    "from {MIN_PACKET_SIZE} to {MAX_BROADCAST_SIZE} bytes, as a broadcast is one frame"
                ),
            ),
        }
    }

    /// Back-pressure is a matter of the radios, so all classes with Semi-TCP share it.
    fn validate_back_pressure(&self, class: &Class) -> Checked {
        let key = |own| self.class_key(class, own);
        let (Some((limits, _)), Some(transport)) =
            (self.back_pressure(), class.traffic.kind.transport())
        else {
            return Ok(());
        };
        let (own, relayed) = (limits.own_threshold, limits.relay_threshold);
        require(
            *transport == Transport::Tcp || *transport == Transport::SemiTcpRts(limits.clone()),
            &key("transport"),
            transport.name(),
            format!(
                "tcp, or semi-tcp-rts with the thresholds {own} and {relayed} of the other class"
            ),
        )?;
        let standard = self.radio.standard;
        let allowed = "another standard, as semi-tcp-rts needs a MAC without QoS";
        require(standard != Standard::N, "radio.standard", standard, allowed)?;
        let sum = own + relayed;
        let allowed = format!(
            "more than {sum}, the sum of {} and {}",
            key("own_threshold"),
            key("relay_threshold")
        );
        self.groups
            .iter()
            .zip(self.radios())
            .try_for_each(|(group, radio)| {
                let key = match group.radio.queue_length {
                    Some(_) => group.radio_key("queue_length"),
                    None => "radio.queue_length".to_owned(),
                };
                require(sum < radio.queue_length, &key, radio.queue_length, &allowed)
            })
    }
}
