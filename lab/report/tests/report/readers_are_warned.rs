use manet_report::{Error, Failure, Results, Value};

use crate::classes_are_kept_apart::class;
use crate::synthetic::{numbers, study};
use crate::{Folder, keeping, measured, printed};

fn sound() -> Results {
    let results = study(&["a", "b"], &[numbers("radio.range", "m", 2)], 5);
    keeping(results, &["sent", "reachable", "discoveries"], &[])
}

#[track_caller]
fn assert_warns(results: &Results, warning: &str) {
    let text = printed(results);
    assert!(text.contains(warning), "{text}");
    assert!(Folder::of(results).text("report.html").contains(warning));
}

#[test]
fn a_sound_study_has_no_warning() {
    let mut results = sound();
    // A proactive protocol has no discoveries at all.
    for run in results.runs.iter_mut().filter(|run| run.id.protocol == 1) {
        run.outcome.scalars.remove("discoveries");
    }
    assert!(!printed(&results).contains("Warning"));
}

#[test]
fn too_few_runs() {
    assert_warns(
        &measured("sent", &[("a", &[1.0])]),
        "a mean of 1 run has no interval",
    );
    assert_warns(
        &measured("sent", &[("a", &[1.0; 4])]),
        "an interval from 4 runs is wide",
    );
    assert_warns(
        &Results {
            runs: vec![],
            ..sound()
        },
        "No run has finished",
    );
    assert_warns(&Results::default(), "No run has finished");
    assert_warns(
        &Results {
            planned_runs: 6,
            ..sound()
        },
        "it lacks 4 of 24 runs",
    );
}

#[test]
fn a_mostly_disconnected_point() {
    let mut results = sound();
    for run in results.runs.iter_mut().filter(|run| run.id.point == 0) {
        run.outcome.scalars.insert("reachable".into(), 0.14);
    }
    assert_warns(
        &results,
        "disconnected at 1 of 2 points. At Radio range = 10 m, only 14.0 %",
    );
}

#[test]
fn odd_runs() {
    let mut results = sound();
    results.runs[0].outcome.scalars.remove("discoveries");
    results.runs[1].outcome.scalars.insert("sent".into(), 0.0);
    results.runs[2]
        .outcome
        .scalars
        .insert("lost_unexplained".into(), 1.0);
    assert_warns(
        &results,
        "Route discoveries: the means leave out 1 run without",
    );
    assert_warns(&results, "1 run sent no packet");
    assert_warns(
        &results,
        "without a known cause (the first: a, Radio range = 10 m, run 3)",
    );
}

#[test]
fn a_failed_run_is_shown_with_its_command_and_is_not_data() {
    let mut results = sound();
    let id = results.runs.remove(1).id;
    results.failures.push(Failure {
        id,
        reason: "timed out".into(),
        command: "manet again".into(),
    });
    assert_warns(&results, "1 run failed");
    assert_warns(&results, "manet again");
    let folder = Folder::of(&results);
    assert_eq!(
        folder.text("failures.csv"),
        "protocol,radio.range,run,reason,command\na,10,2,timed out,manet again\n"
    );
    assert_eq!(folder.row("summary.csv", "a", "sent")["n"], "4");
}

#[test]
fn results_that_do_not_fit_together_are_refused_before_anything_is_written() {
    type Spoil = fn(&mut Results);
    let faults: [(Spoil, &str); 7] = [
        (
            |r| r.classes = vec![class("v", false); 2],
            "two classes have the name",
        ),
        (
            |r| {
                r.network
                    .get_or_insert_default()
                    .snapshot
                    .names
                    .push("n".into());
            },
            "1 names for 0 nodes",
        ),
        (|r| r.runs.push(r.runs[0].clone()), "is there twice"),
        (|r| r.runs[0].id.protocol = 2, "is not part of the study"),
        (|r| r.points[1].clear(), "point 1 has 0 values"),
        (|r| r.points[0][0] = Value::Number(f64::NAN), "not finite"),
        (
            |r| r.protocols[1] = "a".into(),
            "two protocols have the label \"a\"",
        ),
    ];
    let dir = tempfile::tempdir().unwrap();
    for (spoil, message) in faults {
        let mut results = sound();
        spoil(&mut results);
        let error = manet_report::write(&results, dir.path()).unwrap_err();
        assert!(
            matches!(&error, Error::Inconsistent(why) if why.contains(message)),
            "{error}"
        );
    }
    assert_eq!(dir.path().read_dir().unwrap().count(), 0);
}
