//! How often each part of a protocol has made a difference. No decision reads the counts.

/// By the name of the metric in the tool.
#[derive(Clone, Default)]
pub(crate) struct Counters(Vec<(&'static str, u64)>);

impl Counters {
    pub fn add(&mut self, name: &'static str, times: impl Into<u64>) {
        let times = times.into();
        if times == 0 {
            return;
        }
        match self.0.iter_mut().find(|(known, _)| *known == name) {
            Some((_, count)) => *count += times,
            None => self.0.push((name, times)),
        }
    }

    pub fn get(&self, name: &str) -> u64 {
        let found = self.0.iter().find(|(known, _)| *known == name);
        found.map_or(0, |&(_, count)| count)
    }
}
