use manet_report::{Results, SweptKey, Value};

use crate::synthetic::{numbers, study};
use crate::{Folder, keeping};

fn over_files(paths: [&str; 2]) -> Results {
    let key = SweptKey {
        key: "mobility.file".into(),
        unit: String::new(),
    };
    let sweep = [(key, paths.map(|it| Value::Text(it.into())).into())];
    keeping(study(&["a", "b"], &sweep, 2), &["pdr"], &[])
}

#[test]
fn files_go_by_the_shortest_names_that_differ() {
    for (paths, names) in [
        (["in/town.fcd.xml", "in/road.xml"], ["town", "road"]),
        (["in/a.1.csv", "in/a.2.csv"], ["a.1.csv", "a.2.csv"]),
        (["x/a.csv", "y/a.csv"], ["x/a.csv", "y/a.csv"]),
    ] {
        let folder = Folder::of(&over_files(paths));
        assert!(
            names
                .iter()
                .all(|name| folder.shows("pdr-by-mobility-file", name))
        );
        assert!(
            folder
                .text("table.tex")
                .contains(&format!("Movement = {}}}", names[1]))
        );
        assert_eq!(folder.rows("runs.csv")[0]["mobility.file"], paths[0]);
    }
}

#[test]
fn a_parameter_is_named_in_words() {
    let sweep = [numbers("parameters.a.HelloInterval", "s", 2)];
    let folder = Folder::of(&keeping(study(&["a"], &sweep, 2), &["pdr"], &[]));
    assert!(folder.shows(
        "pdr-by-parameters-a-hellointerval",
        "Hello interval of a (s)"
    ));
}

#[test]
fn a_study_names_its_axes_and_points() {
    let mut results = over_files(["1.xml", "2.xml"]);
    results
        .presentation
        .axes
        .insert("mobility.file".into(), "Road".into());
    results.presentation.points = vec!["Town".into(), "Motorway".into()];
    let folder = Folder::of(&results);
    assert!(
        ["Road", "Town"]
            .iter()
            .all(|it| folder.shows("pdr-by-mobility-file", it))
    );
    assert!(folder.text("table.tex").contains("\\itshape Motorway}"));
    assert!(
        folder
            .text("report.html")
            .contains("Delivery ratio, by road.")
    );
}

#[test]
fn the_latex_table_has_the_chosen_metrics_and_labels_and_stays_narrow() {
    let metrics = [
        "hops",
        "jitter_ms",
        "control_bytes",
        "energy_j",
        "airtime_s",
        "routing_load",
    ];
    let labels = ["a label that is far too long for one line", "b"];
    let mut results = keeping(
        study(&labels, &[], 3),
        &[&metrics[..], &["pdr"]].concat(),
        &[],
    );
    assert!(
        Folder::of(&results)
            .text("table.tex")
            .contains("\\label{tab:a-made-up-study}")
    );
    results.presentation.table_metrics = metrics.map(String::from).into();
    results.presentation.table_label = "tab:x".into();
    let table = Folder::of(&results).text("table.tex");
    for part in [
        "{tab:x}",
        "{tab:x-2}",
        "{tab:x-differences}",
        "Jitter",
        "Airtime",
        "\\parbox[t]{8em}",
    ] {
        assert!(table.contains(part), "{part} is not in {table}");
    }
    assert!(!table.contains("Delivery"));
}
