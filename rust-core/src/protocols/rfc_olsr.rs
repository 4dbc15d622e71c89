//! OLSR as RFC 3626 describes it, with the values of its section 18.

use super::Protocol;
use crate::config::Value;
use crate::link_state::LinkState;

pub(super) const HELLO_INTERVAL: (&str, Value) = ("HelloInterval", Value::millis(2000));

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "rfc-olsr",
    summary: "OLSR with the defaults of RFC 3626, which notices a break only by missing HELLOs",
    parameters: &[],
    defaults: &[HELLO_INTERVAL],
    on_textbook: &[],
    recipe: &LinkState { idea_needs: None },
};
