//! Short scenarios whose groups and classes are drawn at random. The simulator's tests use this
//! file too.

use crate::keys::{Keys, keys};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};
use serde_json::{Value as Json, json};

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u32) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed.into()))
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.0.next_u32() as usize % choices.len()].clone()
    }

    /// Gives each key of the object `choices` one of the values in its list.
    pub fn choose(&mut self, choices: Json) -> Json {
        let choose =
            |(key, list): (&String, &Json)| (key.clone(), self.pick(list.as_array().unwrap()));
        Json::Object(choices.as_object().unwrap().iter().map(choose).collect())
    }

    /// Up to three groups and three classes, and perhaps an attack. Some of these are refused.
    pub fn scenario(&mut self, duration: f64) -> Keys {
        let groups = self.pick(&[&["nodes"][..], &["a", "b"], &["a", "b", "c"]]);
        let classes = self.pick(&[&["traffic"][..], &["x", "y"], &["x", "y", "z"]]);
        let mut keys = keys(json!({"duration": duration, "groups": groups, "flows": classes}));
        for name in groups {
            let counts = if groups.len() == 1 {
                [4, 8, 12, 16]
            } else {
                [1, 3, 5, 7]
            };
            keys.set(&format!("groups.{name}"), self.group(counts));
        }
        for name in classes {
            keys.set(&format!("flows.{name}"), self.class(groups, duration));
        }
        keys.with(self.choose(json!({
            "seed": [1, 2, 3, 4, 5, 6, 7],
            "attack.kind": [null, null, "blackhole", "grayhole", "flooding"],
            "attack.group": [null, groups[0]],
            "attack.share": [0.25],
            "attack.requests_per_second": [10],
            "attack.stop": [null, 3],
        })))
    }

    fn group(&mut self, counts: [u32; 4]) -> Json {
        let [width, depth] = self.pick(&[[500, 500], [1000, 300], [1400, 200]]);
        self.choose(json!({
            "count": counts,
            "area": [[width, depth], [width, depth, 200]],
            "origin": [null, null, [100, -50, 30]],
            "mobility.model": [
                "static", "grid", "random-waypoint", "gauss-markov", "rpgm", "manhattan",
            ],
            "mobility.speed": [[1, 20], [40, 80]],
            "failures.share": [0, 0.3, 0.8],
            "failures.relays_only": [false, false, true],
            "failures.downtime": [null, 0.01, 1],
            "battery.energy": [null, 0.3, 2],
            "battery.idle_power": [0, 0.05],
        }))
    }

    fn class(&mut self, groups: &[&str], duration: f64) -> Json {
        let [one, other] = [(); 2].map(|()| self.pick(groups));
        self.choose(json!({
            "kind": ["cbr", "cbr", "poisson", "on-off", "ftp", "request-response"],
            "from": [[], [one], [1]],
            "to": [[], [], [other], [0], [0, 2], ["neighbours"], ["everyone"]],
            "count": [null, 1, 3, 6],
            "priority": [false, true],
            "transport": ["tcp", "semi-tcp", "semi-tcp-rts"],
            "relay_threshold": [1, 2],
            "packet_size": [16, 512, 2268, 5000],
            "packets_per_second": if duration > 10.0 { &[2, 2, 4] } else { &[2, 10, 150] },
            "on_time": [0.05, 1],
            "request_interval": [3],
            "server_requests": [0, 0.4],
            "stop": [null, duration],
        }))
    }
}
