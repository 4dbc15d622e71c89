//! What a process has taken of the machine.

use rustix::time::{ClockId, clock_gettime};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Cost {
    /// User and system time.
    pub cpu_seconds: f64,
    /// The peak of the resident set, shared libraries included.
    pub peak_bytes: u64,
}

impl Cost {
    /// Of this process since its start.
    pub fn so_far() -> Option<Self> {
        // The peak that getrusage gives starts from the parent's.
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let peak = status.lines().find_map(|l| l.strip_prefix("VmHWM:"))?;
        let kibibytes: u64 = peak.strip_suffix("kB")?.trim().parse().ok()?;
        let time = clock_gettime(ClockId::ProcessCPUTime);
        Some(Self {
            cpu_seconds: time.tv_sec as f64 + time.tv_nsec as f64 / 1e9,
            peak_bytes: kibibytes * 1024,
        })
    }
}
