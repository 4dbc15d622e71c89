//! At most so many events in any second (RFC 3561 sections 6.3 and 6.11).

use std::collections::VecDeque;
use std::time::Duration;

use crate::time::Time;

const WINDOW: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RateLimit {
    /// When each recent event stops counting.
    ends: VecDeque<Time>,
}

impl RateLimit {
    /// Counts an event, or says when to try again.
    pub fn take(&mut self, now: Time, limit: u32) -> Result<(), Time> {
        self.ends.retain(|&end| end > now);
        if self.ends.len() >= limit as usize {
            return Err(self.ends.front().copied().unwrap_or(now + WINDOW));
        }
        self.ends.push_back(now + WINDOW);
        Ok(())
    }
}
