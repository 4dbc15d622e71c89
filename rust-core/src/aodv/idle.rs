//! Finds the parameters that were set to no effect.

use super::local_repair::{self, LOCAL_REPAIR};
use super::parameters::*;
use crate::config::{Parameter, Values};
use crate::node::parameters::*;

pub(crate) struct IdleSettings<'a> {
    values: &'a Values,
    /// For each interface of the node.
    mac_feedback: &'a [bool],
    notes: Vec<(Cause, String)>,
}

/// In the order in which a user reads them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    OneSetting,
    SeveralSwitches,
    Device,
}

impl<'a> IdleSettings<'a> {
    pub(super) fn of_the_engine(values: &'a Values, mac_feedback: &'a [bool]) -> Self {
        let mut idle = Self {
            values,
            mac_feedback,
            notes: Vec::new(),
        };
        let detection = detection(values);
        let any = |holds: fn(Detection, bool) -> bool| {
            mac_feedback.iter().any(|&has| holds(detection, has))
        };
        let mut check = |is_idle, parameters: &[&Parameter], why| {
            idle.note(Cause::OneSetting, is_idle, parameters, why);
        };
        check(
            !any(Detection::relies_on_hellos),
            &[&HELLO_INTERVAL, &ALLOWED_HELLO_LOSS],
            "has no effect on how breaks are found, because HELLOs are off: \
             set EnableHello to true to use them",
        );
        check(
            !any(Detection::trusts_mac),
            &[&LINK_FAILURE_LIMIT, &MAX_RESENDS],
            "has no effect, because the node uses no feedback from a MAC",
        );
        check(
            !any(|detection, has| !detection.trusts_mac(has)),
            &[&NEXT_HOP_WAIT, &REPLY_ACK],
            "has no effect, because the MAC's acknowledgements take the place of RREP-ACKs",
        );
        check(
            !values.flag(&REPLY_ACK) && any(|detection, has| !detection.trusts_mac(has)),
            &[&NEXT_HOP_WAIT],
            "has no effect, because ReplyAck is off",
        );
        check(
            any(|detection, has| !detection.trusts_mac(has) && !detection.relies_on_hellos(has)),
            &[&LINK_FAILURE, &ENABLE_HELLO],
            "turns HELLOs off on a device that gives no MAC feedback, so its breaks go unnoticed",
        );
        check(
            values.count(&TTL_START) >= values.count(&NET_DIAMETER),
            &[&TTL_INCREMENT, &TTL_THRESHOLD],
            "has no effect, because TtlStart makes every search cover the whole network",
        );
        check(
            values.flag(&DESTINATION_ONLY),
            &[&GRATUITOUS_REPLY],
            "has no effect, because with DestinationOnly no relay answers a request",
        );
        for parameter in local_repair::LIMITS {
            idle.needs_switch(parameter, &LOCAL_REPAIR);
        }
        idle
    }

    pub fn needs_switch(&mut self, parameter: &Parameter, switch: &Parameter) {
        let why = format!("has no effect, because {} is off", switch.name);
        self.note(
            Cause::OneSetting,
            !self.values.flag(switch),
            &[parameter],
            &why,
        );
    }

    pub fn needs_any_switch(
        &mut self,
        parameter: &Parameter,
        switches: &[&Parameter],
        because: &str,
    ) {
        let is_idle = !switches.iter().any(|switch| self.values.flag(switch));
        let why = format!("has no effect, because {because}");
        self.note(Cause::SeveralSwitches, is_idle, &[parameter], &why);
    }

    pub fn need_wifi(&mut self, switches: &[&Parameter]) {
        for switch in switches {
            let is_idle = self.values.flag(switch) && !self.mac_feedback.contains(&true);
            let why = "has no effect, because the node has no ad hoc Wi-Fi device";
            self.note(Cause::Device, is_idle, &[switch], why);
        }
    }

    pub(super) fn into_sentences(mut self) -> Vec<String> {
        self.notes.sort_by_key(|&(cause, _)| cause);
        self.notes.into_iter().map(|(_, note)| note).collect()
    }

    fn note(&mut self, cause: Cause, is_idle: bool, parameters: &[&Parameter], why: &str) {
        for Parameter { name, .. } in parameters {
            if is_idle && self.values.is_from_user(name) && !self.mac_feedback.is_empty() {
                self.notes.push((cause, format!("{name} {why}")));
            }
        }
    }
}
