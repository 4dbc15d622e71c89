use manet_report::{Class, Results};
use manet_scenario::outcome::{Audience, Destination, FlowOutcome, NodeOutcome};
use manet_scenario::paper::{Claimed, Figure, Over};

use crate::claims_get_verdicts::claim;
use crate::synthetic::{numbers, study};
use crate::{Folder, keeping, measured, printed};

pub fn class(name: &str, is_broadcast: bool) -> Class {
    Class {
        name: name.into(),
        is_broadcast,
    }
}

fn set(results: &mut Results, values: impl Fn(f64) -> Vec<(&'static str, f64)>) {
    for run in &mut results.runs {
        let values = values(run.id.protocol as f64).into_iter();
        run.outcome
            .scalars
            .extend(values.map(|(name, value)| (name.into(), value)));
    }
}

/// Under `a`, 100 broadcasts reach 300 of 400 receivers, and under `b` 340.
fn only_broadcasts() -> Results {
    let mut results = measured("control_packets", &[("a", &[7.0; 5]), ("b", &[7.0; 5])]);
    results.classes = vec![class("safety", true)];
    set(&mut results, |b| {
        vec![
            ("sent", 0.0),
            ("goodput_kbps", 0.0),
            ("lost_ttl", 0.0),
            ("safety.sent", 100.0),
            ("safety.intended", 400.0),
            ("safety.pdr", 0.75 + 0.1 * b),
            ("safety.delay_mean_ms", 2.0),
            ("safety.delay_p95_ms", 3.0),
            ("safety.goodput_kbps", 4.0),
            ("safety.frames_per_packet", 1.0),
            ("safety.lost_on_air", 100.0 - 40.0 * b),
        ]
    });
    results
}

/// Adds a video that loses 10 of its 200 packets.
fn mixed() -> Results {
    let mut results = only_broadcasts();
    results.classes.insert(0, class("video", false));
    set(&mut results, |_| {
        vec![
            ("sent", 200.0),
            ("pdr", 0.95),
            ("lost_ttl", 10.0),
            ("video.sent", 200.0),
            ("video.intended", 200.0),
            ("video.pdr", 0.95),
            ("video.delay_mean_ms", 120.0),
            ("video.delay_p95_ms", 480.0),
            ("video.goodput_kbps", 900.0),
            ("video.lost_ttl", 10.0),
        ]
    });
    results
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in {text}");
    }
}

#[test]
fn columns_of_classes_follow_all_others_in_the_order_of_the_study() {
    let mut results = mixed();
    let outcome = &mut results.runs[0].outcome;
    outcome.scalars.insert("withdrawn".into(), 1.0);
    outcome
        .series
        .values
        .insert("safety.pdr".into(), vec![Some(0.5)]);
    let folder = Folder::of(&results);
    assert_has(
        &folder.text("runs.csv"),
        &[
            ",withdrawn,video.sent,video.delivered,",
            ",video.lost_not_reached,safety.sent,",
        ],
    );
    assert_has(
        &folder.text("series.csv"),
        &[",flow_paths,video.goodput_kbps,video.pdr,video.delay_mean_ms,safety.goodput_kbps,"],
    );
    assert_eq!(folder.rows("series.csv")[0]["safety.pdr"], "0.5");
    let delay = folder.row("summary.csv", "a", "video.delay_mean_ms");
    assert_eq!([&delay["mean"], &delay["unit"]], ["120", "ms"]);
    assert_eq!(
        folder.row("differences.csv", "b", "safety.lost_on_air")["mean"],
        "-40"
    );
}

#[test]
fn each_class_has_its_means_differences_and_losses() {
    let results = mixed();
    assert_has(
        &printed(&results),
        &[
            "Means of unicast alone with",
            "video a 95.00 ± 0.00 120 ± 0 480 ± 0 900 ± 0 - video b",
            "safety b 85.00 ± 0.00 2.00 ± 0.00 3.00 ± 0.00 4.00 ± 0.00 1.00 ± 0.00",
            "safety b +10.00 ± 0.00*",
            // The run's table has no cause of the broadcast's, and counts the video's loss once.
            "of those sent TTL Protocol All expired a 5.00 5.00 b 5.00 5.00 Means of each class",
            "video b 5.00 5.00 0 safety a 25.00 0 25.00 safety b 15.00 0 15.00",
        ],
    );
    let folder = Folder::of(&results);
    assert_has(
        &folder.text("report.html"),
        &[
            "<h3>Lost packets of unicast alone</h3>",
            ">better</em> <b>+10.00",
            "Collision or fading",
        ],
    );
    assert_has(
        &folder.text("table.tex"),
        &[
            "{llr@{}l",
            "Class & Protocol",
            "safety & b & $85.00$",
            "safety & b & $+10.00$",
        ],
    );
    assert!(folder.shows("pdr", "Delivery ratio of unicast (%)"));
    assert!(folder.shows("safety-pdr", "Delivery ratio of safety (%)"));
    assert!(folder.shows("video-delay_mean_ms", "Mean delay of video (ms)"));
    assert!(
        folder.shows("losses", "TTL expired") && !folder.shows("losses", "Collision or fading")
    );
}

#[test]
fn a_study_of_broadcasts_says_nothing_of_unicast() {
    let results = only_broadcasts();
    let folder = Folder::of(&results);
    for text in [
        printed(&results),
        folder.text("report.html"),
        folder.text("table.tex"),
    ] {
        for words in ["No packet was lost", "sent no", "unicast", "Warning"] {
            assert!(!text.contains(words), "{words:?} is in {text}");
        }
    }
    assert_has(
        &printed(&results),
        &[
            "Protocol Runs packets a 5 7.00 ± 0.00 b",
            "safety a 25.00 25.00",
        ],
    );
}

#[test]
fn claims_and_declared_figures_can_name_a_class() {
    let mut results = mixed();
    let series = &mut results.runs[0].outcome.series;
    series.step_s = 1.0;
    series
        .values
        .insert("video.pdr".into(), vec![Some(0.5), Some(1.0)]);
    results.paper.claims = vec![claim("safety.pdr", Claimed::Higher { by: None })];
    results.paper.figures = vec![Figure {
        name: "F".into(),
        caption: String::new(),
        metric: "video.pdr".into(),
        over: Over::Time { point: 0 },
        protocols: vec![0],
        against: None,
    }];
    assert_has(
        &printed(&results),
        &["confirmed It is so claimed higher; measured +10.0"],
    );
    let folder = Folder::of(&results);
    assert!(folder.shows("f", "Delivery ratio of video (%)") && folder.shows("f", "100"));
}

#[test]
fn a_class_in_trouble_is_warned_of() {
    let mut results = mixed();
    set(&mut results, |b| {
        vec![
            ("video.reachable", 0.2),
            ("safety.sent", b),
            ("safety.lost_unexplained", b),
        ]
    });
    assert_has(
        &printed(&results),
        &[
            "The receivers of video are mostly unreachable: only 20.0 %",
            "5 runs sent no packet of safety.",
            "5 runs lost packets without a known cause (the first: b, run 1)",
        ],
    );
}

#[test]
fn swept_keys_of_groups_and_classes_have_captions() {
    for (key, caption) in [
        ("groups.drones.mobility.speed", "Speed of drones"),
        ("groups.drones.count", "Nodes in drones"),
        ("flows.video.count", "Flows of video"),
        (
            "flows.video.packets_per_second",
            "Packets per second and flow, video",
        ),
        ("flows.video.other", "flows.video.other"),
    ] {
        let mut results = keeping(study(&["a"], &[numbers(key, "", 2)], 1), &[], &[]);
        results.classes = vec![class("video", false)];
        set(&mut results, |_| vec![("video.pdr", 0.5)]);
        let figure = format!("video-pdr-by-{}", key.replace('.', "-"));
        assert!(Folder::of(&results).shows(&figure, caption), "{key}");
    }
}

#[test]
fn a_collection_has_the_classes_and_the_notes_of_all_its_studies() {
    let (mut one, two) = (only_broadcasts(), mixed());
    one.notes = vec!["A note.".into()];
    one.known_faults = vec!["A fault.".into()];
    one.paper.is_quick = true;
    let folder = Folder(tempfile::tempdir().unwrap());
    let text =
        manet_report::write_collection(&[("one", &one), ("two", &two)], folder.0.path()).unwrap();
    assert_has(
        &text,
        &[
            "Warning: A fault.\nWarning: These are quick",
            "Warning: A note.",
        ],
    );
    let rows = folder.rows("runs.csv");
    let pdrs = [0, 10].map(|row| [&*rows[row]["safety.pdr"], &rows[row]["video.pdr"]]);
    assert_eq!(pdrs, [["0.75", ""], ["0.75", "0.95"]]);
}

#[test]
fn flows_have_a_row_each() {
    let mut results = measured("sent", &[("a", &[1.0])]);
    assert_eq!(Folder::of(&results).text("flows.csv").lines().count(), 1);
    let video = FlowOutcome {
        class: "video".into(),
        source: 0,
        destination: Destination::Node(1),
        sent: 4,
        intended: 4,
        delivered: 3,
        data_transmissions: 9,
        reachable: Some(1.0),
        delay_mean_ms: Some(2.5),
        delay_median_ms: Some(2.0),
        delay_p95_ms: Some(5.0),
        jitter_ms: None,
        goodput_kbps: Some(8.0),
        hops: Some(1.5),
        lost: [("lost_no_route".into(), 1)].into(),
    };
    let safety = FlowOutcome {
        class: "safety".into(),
        destination: Destination::Broadcast(Audience::Everyone),
        intended: 12,
        lost: [("lost_on_air".into(), 9)].into(),
        ..video.clone()
    };
    let node = |name: &str| NodeOutcome {
        name: name.into(),
        ..NodeOutcome::default()
    };
    let outcome = &mut results.runs[0].outcome;
    outcome.flows = vec![video, safety];
    outcome.nodes = vec![node("=car"), node("base")];
    let folder = Folder::of(&results);
    assert_has(
        &folder.text("flows.csv"),
        &[
            "protocol,run,class,source,destination,sent,delivered,pdr,delay_mean_ms,intended,\
         delay_median_ms,delay_p95_ms,jitter_ms,goodput_kbps,hops,reachable,data_transmissions,lost_no_route,",
            "\na,1,video,0,1,4,3,0.75,2.5,4,2,5,,8,1.5,1,9,1,0,",
            ",0,'=car,base\na,1,safety,0,everyone,4,3,0.25,",
        ],
    );
    let row = &folder.rows("flows.csv")[1];
    assert_eq!([&row["lost_on_air"], &row["destination_name"]], ["9", ""]);
}

#[test]
fn airtime_of_broadcasts_is_drawn_only_where_there_is_some() {
    for seconds in [0.0, 1.0] {
        let mut results = measured("airtime_s", &[("a", &[2.0])]);
        set(&mut results, |_| vec![("airtime_broadcast_s", seconds)]);
        assert_eq!(
            Folder::of(&results).shows("airtime", "Broadcast data"),
            seconds > 0.0
        );
    }
}
