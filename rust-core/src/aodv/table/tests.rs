use std::cmp::Ordering;
use std::net::Ipv4Addr;
use std::time::Duration;

use super::*;
use crate::aodv::seq::SeqNo;
use crate::host::Neighbour;
use crate::time::Time;

const DESTINATION: Ipv4Addr = Ipv4Addr::new(10, 0, 0, 99);
const DELETE_PERIOD: Duration = Duration::from_secs(15);
const ONE_PATH: Option<Multipath> = None;
const TWO_PATHS: Option<Multipath> = Some(Multipath {
    max_paths: 2,
    max_extra_hops: 2,
    node_disjoint: false,
    last_hops_differ: true,
    replaces: true,
    probes_spares: false,
    labels_packets: true,
    keeps_superseded: true,
});

impl Rules for Option<Multipath> {
    fn multipath(&self) -> Option<Multipath> {
        *self
    }

    fn compare(&self, a: &Path, b: &Path) -> Ordering {
        a.rank().cmp(&b.rank())
    }
}

fn at(seconds: u64) -> Time {
    Time::ZERO + Duration::from_secs(seconds)
}

fn neighbour(number: u8) -> Neighbour {
    Neighbour {
        address: Ipv4Addr::new(10, 0, 0, number),
        interface: 1,
    }
}

/// A path that lasts three seconds, and whose last hop is its own.
fn offer(from: u8, seq: u32, hops: u8) -> Offer {
    let last_hop = Some(neighbour(100 + from).address);
    let path = Path::to_neighbour(neighbour(from), last_hop, at(3));
    Offer {
        seq: SeqNo(seq),
        path: Path { hops, ..path },
    }
}

fn route(rules: Option<Multipath>, offers: &[(u8, u32, u8)]) -> Route {
    let mut route = Route::default();
    for &(from, seq, hops) in offers {
        route.consider(&offer(from, seq, hops), &rules);
    }
    route
}

fn next_hops(paths: &[Path]) -> Vec<u8> {
    paths
        .iter()
        .map(|path| path.next_hop.address.octets()[3])
        .collect()
}

#[test]
fn one_path_yields_to_a_newer_number_or_to_fewer_hops() {
    for (seq, hops, winner) in [(6, 9, 2), (5, 2, 2), (5, 3, 1), (4, 1, 1)] {
        let route = route(ONE_PATH, &[(1, 5, 3), (2, seq, hops)]);
        assert_eq!(next_hops(route.paths()), [winner], "{seq} {hops}");
    }
}

#[test]
fn after_an_advertisement_only_closer_neighbours_add_a_path() {
    for (hops, is_taken) in [(3, true), (4, false)] {
        let mut route = route(TWO_PATHS, &[(1, 5, 3)]);
        let (seq, rank) = route.advertise(neighbour(1), &TWO_PATHS).unwrap();
        assert_eq!((seq, rank.hops), (SeqNo(5), 3));
        assert_eq!(route.consider(&offer(2, 5, hops), &TWO_PATHS), is_taken);
    }
}

#[test]
fn losing_the_last_path_raises_the_number_once() {
    let mut route = route(TWO_PATHS, &[(1, 5, 3), (2, 5, 3)]);
    let numbers = [1, 2, 2].map(|lost| {
        route.remove(at(1), DELETE_PERIOD, |path| {
            path.next_hop == neighbour(lost)
        });
        route.seq().unwrap().0
    });
    assert_eq!(numbers, [5, 6, 6]);
    assert_eq!(route.former().unwrap().next_hop, neighbour(2));
    assert!(!route.consider(&offer(3, 5, 1), &TWO_PATHS));
    assert!(route.consider(&offer(3, 6, 9), &TWO_PATHS));
}

#[test]
fn paths_share_neither_their_next_nor_their_last_hop() {
    let mut route = route(TWO_PATHS, &[(1, 5, 3), (1, 5, 4)]);
    let mut same_end = offer(2, 5, 3);
    same_end.path.last_hop = route.paths()[0].last_hop;
    assert!(!route.consider(&same_end, &TWO_PATHS));
    assert_eq!(next_hops(route.paths()), [1]);
}

#[test]
fn a_full_list_gives_up_its_longest_path_unless_that_was_passed_on() {
    for (advertised, left) in [(1, [3, 1]), (2, [1, 2])] {
        let mut route = route(TWO_PATHS, &[(1, 5, 4), (2, 5, 5)]);
        route.advertise(neighbour(advertised), &TWO_PATHS);
        let hops = if advertised == 1 { 3 } else { 4 };
        route.consider(&offer(3, 5, hops), &TWO_PATHS);
        assert_eq!(next_hops(route.paths()), left);
    }
}

#[test]
fn a_newer_number_keeps_the_old_paths_for_their_labels_alone() {
    let route = route(TWO_PATHS, &[(1, 5, 3), (2, 6, 3)]);
    assert_eq!(
        [route.paths(), route.superseded()].map(next_hops),
        [[2], [1]]
    );
    let labelled = |last| {
        route
            .path_labelled(neighbour(last).address)
            .unwrap()
            .next_hop
    };
    assert_eq!([101, 107].map(labelled), [1, 2].map(neighbour));
}

#[test]
fn the_number_of_a_rerr_goes_into_one_request_only() {
    let mut route = route(ONE_PATH, &[(1, 5, 3)]);
    route.remove(at(1), DELETE_PERIOD, |_| true);
    route.note_seq_from_rerr(SeqNo(40));
    let asked = [(); 2].map(|()| route.take_seq_to_request(at(1)).unwrap().0);
    assert_eq!(asked, [40, 6]);
}

#[test]
fn a_path_ends_on_time_and_its_number_stays_for_good() {
    let mut table = Table::default();
    table.edit(DESTINATION).consider(&offer(1, 5, 3), &ONE_PATH);
    assert_eq!(
        [table.take_edited(), table.take_edited()],
        [Some(DESTINATION), None]
    );
    table
        .get_mut(DESTINATION)
        .unwrap()
        .refresh(neighbour(1), at(4));
    table.expire(at(3), DELETE_PERIOD);
    assert_eq!(
        (table.take_edited(), table.next_expiry()),
        (None, Some(at(4)))
    );
    table.expire(at(4), DELETE_PERIOD);
    assert_eq!(
        (table.take_edited(), table.best(DESTINATION)),
        (Some(DESTINATION), None)
    );
    let route = table.get(DESTINATION).unwrap();
    assert_eq!(
        [18, 19].map(|time| route.is_remembered(at(time))),
        [true, false]
    );
    assert_eq!(table.rerr_entry(DESTINATION).sequence, 6);
}

#[test]
fn a_forged_number_is_forgotten_once_the_route_is_deleted() {
    for (seq, time, kept) in [
        (5, 99, Some(6)),
        (1 << 30, 15, Some((1 << 30) + 1)),
        (1 << 30, 16, None),
    ] {
        let mut route = route(ONE_PATH, &[(1, seq, 3)]);
        route.remove(at(1), DELETE_PERIOD, |_| true);
        assert_eq!(route.take_seq_to_request(at(time)), kept.map(SeqNo));
    }
}
