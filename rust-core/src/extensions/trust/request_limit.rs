//! Counts the searches that each node starts, as evidence of flooding.

use super::parameters::LIMIT_REQUESTS;
use crate::aodv::{Evidence, Extension, Hook, Options, Task};
use crate::config::Values;
use crate::wire::Request;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct RequestLimit {
    is_on: bool,
}

impl Extension for RequestLimit {
    fn configure(&mut self, values: &Values, options: &mut Options) -> bool {
        self.is_on = values.flag(&LIMIT_REQUESTS);
        options.reports_new_requests |= self.is_on;
        self.is_on
    }

    fn on_new_request(&mut self, hook: &mut Hook, request: &Request) {
        if self.is_on {
            hook.task(Task::Report(request.originator, Evidence::StartedRequest));
        }
    }
}
