//! Any reports of a MAC and a radio, and any IP configuration of a gateway.

#![no_main]

use std::collections::BTreeMap;
use std::net::Ipv4Addr;
use std::time::Duration;

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use manet_core::mac::{AckMatcher, Attempt, Discard, Fate, Feedback, Settings, Withdrawal};
use manet_core::uplink::{Device, StaticRoute, Uplinks};
use manet_core::{Subnet, Time};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for check in [check_feedback, check_acknowledgements, check_uplinks] {
        // An error only means that the input has run out.
        let _ = check(&mut Unstructured::new(bytes));
    }
});

/// Each failure has unanswered attempts of its own behind it, and a sweep names a neighbour once.
fn check_feedback(input: &mut Unstructured) -> Result<()> {
    let mut span = || {
        input
            .arbitrary::<u8>()
            .map(|it| Duration::from_millis(it.into()))
    };
    let settings = Settings {
        ack_silence: span()?,
        cts_silence: span()?,
        max_silence: span()?,
    };
    let (aggregates, retry_limit) = (input.arbitrary()?, input.int_in_range(1..=7)?);
    let mut feedback = Feedback::new(settings, aggregates);
    let mut attempts = BTreeMap::<u64, u32>::new();
    let mut now = Time::ZERO;
    while !input.is_empty() {
        now = now + Duration::from_millis(input.int_in_range(0..=40)?);
        let to = input.int_in_range(0..=2)?;
        match input.int_in_range(0..=9)? {
            0 => {
                feedback.acknowledged(to);
                attempts.remove(&to);
            }
            1 => feedback.overheard(now, to),
            2 => feedback.recall(to),
            3 => feedback.end_recall(to),
            4 => feedback.recall_data(to),
            5 => {
                let is_lost = input.arbitrary()?;
                let why = *input.choose(&[
                    Discard::RetryLimit,
                    Discard::Expired { is_lost },
                    Discard::Other,
                ])?;
                if feedback.discarded(now, to, why) == Fate::Failed {
                    assert_eq!(why, Discard::RetryLimit);
                    let tried = attempts.remove(&to).unwrap_or(0);
                    assert!(!aggregates || tried >= retry_limit);
                }
            }
            6 => {
                feedback.begin_sweep();
                let mut seen = Vec::new();
                while let Some(withdrawal) = feedback.next_withdrawal(now) {
                    assert!(!seen.contains(&withdrawal));
                    seen.push(withdrawal);
                    let (Withdrawal::All(to) | Withdrawal::Data(to) | Withdrawal::Failed(to)) =
                        withdrawal;
                    assert_eq!(feedback.enqueued(to), seen.contains(&Withdrawal::All(to)));
                    assert_eq!(
                        feedback.discarded(now, to, Discard::RetryLimit),
                        Fate::Dropped
                    );
                    if withdrawal == Withdrawal::Failed(to) {
                        assert!(attempts.remove(&to) >= Some(retry_limit));
                    }
                }
            }
            _ => {
                let attempt = Attempt {
                    is_rts: input.arbitrary()?,
                    is_counted_by_mac: input.arbitrary()?,
                    retry_limit,
                };
                feedback.unanswered(now, to, attempt);
                *attempts.entry(to).or_default() += 1;
            }
        }
    }
    Ok(())
}

/// An ACK is put down only to the receiver of the frame just before it.
fn check_acknowledgements(input: &mut Unstructured) -> Result<()> {
    let mut matcher = AckMatcher::default();
    let mut last = None;
    while !input.is_empty() {
        let time = Time::from_nanos(input.arbitrary()?);
        let (from, to) = (input.int_in_range(0..=2)?, input.int_in_range(0..=2)?);
        let before = last.take();
        match input.int_in_range(0..=2)? {
            0 => {
                matcher.data_frame(from, to, time);
                last = Some((from, to));
            }
            1 => matcher.other_frame(),
            _ => assert!(
                matcher
                    .ack(time, to)
                    .is_none_or(|by| before == Some((to, by)))
            ),
        }
    }
    Ok(())
}

/// A route leads through an interface that is up, and no attached subnet fits better.
fn check_uplinks(input: &mut Unstructured) -> Result<()> {
    let mut uplinks = Uplinks::default();
    for interface in 1..=input.int_in_range(0..=4)? {
        uplinks.devices.push(Device {
            interface,
            is_up: input.arbitrary()?,
            is_point_to_point: input.arbitrary()?,
            subnets: several(input, subnet)?,
        });
    }
    uplinks.excluded = several(input, |input| input.int_in_range(0..=5))?;
    uplinks.networks = several(input, subnet)?;
    let table = several(input, |input| {
        Ok(StaticRoute {
            network: subnet(input)?,
            interface: input.int_in_range(0..=5)?,
            gateway: input.arbitrary()?,
        })
    })?;
    uplinks.table = input.arbitrary::<bool>()?.then_some(table);
    assert!(uplinks.mistakes().len() <= 3);
    let announced = uplinks.announced();

    let destination: Ipv4Addr = input.arbitrary()?;
    let fit = |subnet: &Subnet| {
        let shared = (subnet.address.to_bits() ^ destination.to_bits()).leading_zeros();
        (shared >= subnet.prefix_length.into()).then_some(subnet.prefix_length)
    };
    let route = uplinks.route(destination, input.arbitrary()?);
    let best_attached = uplinks.attached().iter().filter_map(fit).max();
    assert!(route.and_then(|route| fit(&route.network)) >= best_attached);
    if let Some(route) = route {
        assert!(fit(&route.network).is_some());
        assert!(uplinks.devices[route.interface as usize - 1].is_up);
        assert!(route.gateway.is_unspecified() || announced.contains(&route.network));
    }
    Ok(())
}

fn subnet(input: &mut Unstructured) -> Result<Subnet> {
    Ok(Subnet {
        address: input.arbitrary()?,
        prefix_length: input.int_in_range(0..=32)?,
    })
}

fn several<T>(input: &mut Unstructured, one: fn(&mut Unstructured) -> Result<T>) -> Result<Vec<T>> {
    (0..input.int_in_range(0..=3)?)
        .map(|_| one(input))
        .collect()
}
