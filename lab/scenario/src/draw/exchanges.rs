//! The requests of a class, and who serves them.

use super::{Draft, IfAttacker, Pools};
use crate::limits::{MAX_EXCHANGES, MAX_PACKETS};
use crate::model::{Class, RequestResponse};
use crate::outcome::Role;
use crate::random::Purpose;
use crate::{Exchange, SettingError};
use std::collections::{BTreeMap, BTreeSet};

impl Draft<'_> {
    pub(super) fn add_exchanges(
        &mut self,
        number: usize,
        model: &RequestResponse,
    ) -> Result<Pools, SettingError> {
        let class = &self.scenario.classes[number];
        let sides = self.sides_of(class)?;
        let (servers, clients) = self.servers_and_clients(class, model, &sides)?;
        self.check_exchanges(class, model, clients.len())?;
        for &node in &sides[0] {
            let role = &mut self.world.nodes[node as usize].role;
            *role = Role::Client.max(*role);
        }
        for &server in &servers {
            self.world.nodes[server as usize].role = Role::Server;
        }
        let (streams, stop) = (self.streams_of(class), self.scenario.traffic_stop(class));
        let places: BTreeMap<u32, u32> = sides[0].iter().copied().zip(0..).collect();
        let mut exchanges = Vec::new();
        for client in clients {
            let mut random = streams.get(Purpose::Requests, places[&client]);
            let mut time = random.uniform(self.scenario.traffic_start(&model.parties));
            while time < stop {
                exchanges.push(Exchange {
                    class: number,
                    time,
                    client,
                    server: servers[random.below(servers.len() as u32) as usize],
                    request_size: model.request_size,
                    response_packets: model.response_packets,
                    packet_size: model.packet_size,
                    interval: 1.0 / model.packets_per_second,
                });
                time += random.exponential(model.request_interval);
            }
        }
        exchanges.sort_by(|a, b| a.time.total_cmp(&b.time));
        if self.runs_while_present(class) {
            let is_on = |node: u32, time| self.world.nodes[node as usize].is_on_at(time);
            exchanges.retain(|it| is_on(it.client, it.time) && is_on(it.server, it.time));
        }
        // A larger share turns the same exchanges round, and more.
        let mut random = streams.get(Purpose::Directions, 0);
        for exchange in &mut exchanges {
            if random.unit() < model.server_requests {
                std::mem::swap(&mut exchange.client, &mut exchange.server);
            }
        }
        self.world.exchanges.extend(exchanges);
        let spared = [IfAttacker::LeaveOut; 2];
        Ok(Pools { sides, spared })
    }

    fn servers_and_clients(
        &self,
        class: &Class,
        model: &RequestResponse,
        [from, to]: &[Vec<u32>; 2],
    ) -> Result<(Vec<u32>, Vec<u32>), SettingError> {
        let candidates = self.present(to, class);
        let usual = match model.parties.to.is_empty() {
            true => (candidates.len() / 4).max(1),
            false => candidates.len(),
        };
        let count = model.servers.map_or(usual, |count| count as usize);
        let most = to.len() - usize::from(model.parties.to.is_empty());
        if model.servers.is_some() && !(1..=most).contains(&count) {
            let key = self.scenario.class_key(class, "servers");
            return Err(SettingError::new(key, count, format!("from 1 to {most}")));
        }
        if model.parties.are_open() {
            self.require_nodes(count + 1, class)?;
        }
        let mut random = self.streams_of(class).get(Purpose::Servers, 0);
        let order = random.permutation(candidates.len() as u32).into_iter();
        let mut servers: Vec<u32> = order.map(|index| candidates[index as usize]).collect();
        let mut clients = servers.split_off(count.min(servers.len()));
        let [may_ask, may_serve] = [from, to].map(|side| side.iter().collect::<BTreeSet<_>>());
        clients.retain(|node| may_ask.contains(node));
        let others = self.present(from, class).into_iter();
        clients.extend(others.filter(|node| !may_serve.contains(node)));
        if servers.is_empty() || clients.is_empty() {
            return Err(self.empty_class(class));
        }
        Ok((servers, clients))
    }

    fn check_exchanges(
        &self,
        class: &Class,
        model: &RequestResponse,
        clients: usize,
    ) -> Result<(), SettingError> {
        let interval = model.request_interval;
        let more = clients as f64 * self.world.duration / interval;
        let exchanges = self.world.exchanges.len() as f64 + more;
        let packets =
            self.world.expected_packets() + more * (1.0 + f64::from(model.response_packets));
        if exchanges <= MAX_EXCHANGES as f64 && packets <= MAX_PACKETS as f64 {
            return Ok(());
        }
        Err(SettingError::new(
            self.scenario.class_key(class, "request_interval"),
            format!("{interval} s"),
            format!(
                "long enough for at most {MAX_EXCHANGES} exchanges and {MAX_PACKETS} packets in a run"
            ),
        ))
    }
}
