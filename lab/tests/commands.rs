use crate::support::{Desk, TINY, assert_has, repository};
use std::fs;

#[test]
fn compare_says_what_it_runs_and_writes_the_report() {
    let desk = Desk::new();
    let answer = desk.succeed(
        "compare --nodes 5 --area 0.4x0.1km --speed 18-36km/h --flows 2 --duration 5 --runs 2",
    );
    for part in [
        "aodv, ns3-aodv; 2 runs",
        "5 s; 5 nodes in 400 x 100 m",
        "5 to 10 m/s",
    ] {
        assert_has(&answer.out, part);
    }
    assert_has(&answer.out, "Report: results/compare/report.html");
    assert!(!answer.err.contains(['\r', '\x1b']), "{}", answer.err);
    let protocols = desk.column("results/compare/runs.csv", "protocol");
    assert_eq!(protocols, ["aodv", "aodv", "ns3-aodv", "ns3-aodv"]);
    assert!(!desk.list("results/compare/figures").is_empty());
}

#[test]
fn refused_input_leaves_nothing_behind() {
    let desk = Desk::new();
    desk.write("moves", "$node_(0) set X_ 1\n$node_(0) sit Y_ 2\n");
    desk.write("pair", "0 0 0\n0 9 0\n");
    desk.write("large.toml", format!("{TINY}{}", "#\n".repeat(1 << 19)));
    for (command, message) in [
        (
            "compare --protocols aodv,ns3-aodb",
            "did you mean ns3-aodv?",
        ),
        (
            "compare --nodes 1",
            "--nodes 1: nodes.count is 1, but must be from 2",
        ),
        ("compare --speed -3", "--speed -3: mobility.speed is -3 m/s"),
        ("compare --area 100", "must be [x, y], or [x, y, height]"),
        (
            "compare --set ttl_start=2",
            "did you mean parameters.ttl_start?",
        ),
        ("compare --set runs", "write KEY=VALUE"),
        ("compare --shard 3/2", "I from 1 to N"),
        ("compare --timeout 0s", "a time above zero"),
        ("run study.toml --set mobility.file=moves", "moves:2: "),
        (
            "run study.toml --set mobility.file=pair",
            "study.toml:6: nodes.count is 6, but must be 2",
        ),
        ("run absent.toml", "absent.toml: cannot be read"),
        ("run large.toml", "limit of 1 MiB"),
        ("protocols aodb", "did you mean aodv?"),
    ] {
        let answer = desk.ask(command);
        assert_has(&answer.err, message);
        assert_eq!(answer.status, 2, "{command}");
        assert!(!desk.path("results").exists(), "{command}");
    }
}

#[test]
fn a_study_saved_on_windows_gives_the_same_plan() {
    let desk = Desk::new();
    let clean = desk.succeed("plan study.toml").out;
    assert_has(&clean, "# 8 simulations");
    let windows = format!("\u{feff}{}", TINY.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [windows.as_bytes(), &utf16] {
        desk.write("study.toml", bytes);
        assert_eq!(desk.succeed("plan study.toml").out, clean);
    }
}

#[test]
fn every_example_study_is_valid_and_runs() {
    let desk = Desk::new();
    let examples: Vec<_> = fs::read_dir(repository("examples/studies"))
        .unwrap()
        .collect();
    assert!(examples.len() >= 4);
    for example in examples {
        let path = example.unwrap().path();
        let has_groups = fs::read_to_string(&path).unwrap().contains("[groups.");
        let fewer = if has_groups {
            ""
        } else {
            "--set nodes.count=5"
        };
        let path = shlex::try_quote(path.to_str().unwrap()).unwrap();
        assert_eq!(desk.succeed(&format!("plan {path}")).err, "", "{path}");
        let brief = "--set runs=1 --set duration=1s --set traffic.start=0.5s";
        desk.succeed(&format!("run {path} {brief} {fewer}"));
    }
}

#[test]
fn protocols_lists_ours_the_baselines_and_their_parameters() {
    let desk = Desk::new();
    let all = desk.succeed("protocols").out;
    for part in [
        "  aodv ",
        "  ns3-olsr ",
        "hello_interval (HelloInterval): 1s",
    ] {
        assert_has(&all, part);
    }
    assert_has(
        &desk.succeed("protocols ns3-olsr").out,
        "tc_interval (TcInterval): 5s",
    );
}

#[test]
fn the_parameter_reference_is_current() {
    let page = fs::read_to_string(repository("docs/reference/parameters.md")).unwrap();
    let current = Desk::new().succeed("protocols --markdown").out;
    assert!(
        page == current,
        "run: ./manet protocols --markdown > docs/reference/parameters.md"
    );
}

#[test]
fn bash_completes_commands_and_flags() {
    let desk = Desk::new();
    desk.write("completions", desk.succeed("completions bash").out);
    for (words, place, expected) in [("repl", 1, "replay\n"), ("replay --un", 2, "--until\n")] {
        let script = format!(
            "source completions; COMP_WORDS=(manet {words}); COMP_CWORD={place}; \
             _manet manet ${{COMP_WORDS[-1]}} ${{COMP_WORDS[-2]}}; echo ${{COMPREPLY[*]}}"
        );
        let mut bash = std::process::Command::new("bash");
        let output = bash
            .args(["-c", &script])
            .current_dir(desk.path(""))
            .output();
        assert_eq!(String::from_utf8(output.unwrap().stdout).unwrap(), expected);
    }
}
