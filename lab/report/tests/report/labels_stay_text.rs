use manet_report::{Failure, Results, SweptKey, Value, terminal_table};

use crate::synthetic::study;
use crate::{Folder, keeping, measured};

/// A study with `text` wherever a user can put words.
fn everywhere(text: &str) -> Results {
    let key = SweptKey {
        key: text.into(),
        unit: text.into(),
    };
    let sweep = [(key, vec![Value::Text(text.into()), Value::Number(1.0)])];
    let mut results = study(&[text, "plain"], &sweep, 2);
    let mut network = results.network.take().unwrap();
    network.caption = text.into();
    network.snapshot.groups = vec!["plain".into(); network.snapshot.positions_m.len()];
    network.snapshot.groups[0] = text.into();
    network.snapshot.names = network.snapshot.groups.clone();
    let id = results.runs.remove(0).id;
    Results {
        title: text.into(),
        settings: text.into(),
        versions: vec![(text.into(), text.into())],
        failures: vec![Failure {
            id,
            reason: text.into(),
            command: text.into(),
        }],
        network: Some(network),
        ..keeping(results, &["pdr", "sent", "lost_ttl"], &[])
    }
}

#[test]
fn in_html_and_svg() {
    let label = "\"'><u id=x>&amp;]]>";
    let folder = Folder::of(&everywhere(label));
    let html = folder.text("report.html");
    assert!(!html.contains("<u ") && !html.contains("\"'>"));
    assert!(html.contains("<h1>&quot;&#39;&gt;&lt;u id=x&gt;&amp;amp;]]&gt;</h1>"));
    assert!(folder.shows("pdr-by-u-id-x-amp", label));
    assert!(
        folder
            .figures()
            .iter()
            .all(|figure| !folder.words(figure).is_empty())
    );
}

#[test]
fn in_file_names_and_terminals() {
    let results = everywhere("../../A b\u{1b}[2J\0\r\n\u{9b}\u{202e}\u{ffff}");
    let folder = Folder::of(&results);
    assert!(folder.shows(
        "pdr-by-a-b-2j",
        &"../../A b?[2J?  ???".replace('?', "\u{fffd}")
    ));
    for text in [
        terminal_table(&results).unwrap(),
        folder.text("report.html"),
        folder.text("table.tex"),
    ] {
        assert!(!text.contains(|c: char| c == '\u{202e}' || c.is_control() && c != '\n'));
    }
}

#[test]
fn in_file_names_that_would_collide() {
    let keys = ["ü".repeat(300), "ö".repeat(300)].map(|key| crate::synthetic::numbers(&key, "", 2));
    let folder = Folder::of(&keeping(study(&["a"], &keys, 2), &["pdr"], &[]));
    assert_eq!(folder.figures(), ["pdr-by-2", "pdr-by"]);
}

#[test]
fn in_csv() {
    let labels = ["a,\"b\"\nc", "=1+1", "+x", "-x", "@x", " =x", "\tx"];
    let rows =
        Folder::of(&measured("sent", &labels.map(|label| (label, &[-1.0][..])))).rows("runs.csv");
    let read: Vec<&str> = rows.iter().map(|row| &*row["protocol"]).collect();
    assert_eq!(
        read,
        ["a,\"b\"\nc", "'=1+1", "'+x", "'-x", "'@x", "' =x", "'\tx"]
    );
    assert_eq!(rows[0]["sent"], "-1");

    for (name, bytes) in Folder::of(&everywhere("=A1")).files() {
        let text = String::from_utf8_lossy(&bytes);
        assert!(
            !name.ends_with(".csv") || !text.replace("'=", "").contains('='),
            "{name}"
        );
    }
}

#[test]
fn in_latex() {
    let table = Folder::of(&everywhere("[\\end{x}] 5% $a_1^2$ & #~ é α 中")).text("table.tex");
    let expected = "\\caption{{[}\\textbackslash{}end\\{x\\}{]} 5\\% \\$a\\_1\\textasciicircum{}2\\$ \\& \
                    \\#\\textasciitilde{} é $\\alpha$ {\\ifdefined\\Umathcode 中\\else[U+4E2D]\\fi}: ";
    assert!(table.contains(expected), "{table}");
    assert!(!table.contains("\\end{x}") && !table.contains("5%"));
}

/// Needs a font with Chinese, which tests/run installs.
#[test]
fn in_any_script_that_a_font_has_and_with_a_warning_otherwise() {
    let picture = |label| {
        let folder = Folder::of(&keeping(study(&[label, "plain"], &[], 5), &["pdr"], &[]));
        assert!(folder.shows("pdr", label));
        let is_named = folder
            .text("report.html")
            .contains(&format!("the label &quot;{label}&quot;"));
        (
            std::fs::read(folder.path("figures/pdr.png")).unwrap(),
            is_named,
        )
    };
    // Boxes would look the same for both.
    let (first, second) = (picture("拥塞"), picture("路由"));
    assert!(first.0 != second.0 && !first.1 && !second.1);
    assert!(picture("\u{10fff0}").1);
}
