//! Each way of installing ns-3 names its libraries and tells its release differently.

use std::fs;

use manet_ns3_locate::Ns3;

fn find_among(files: &[(&str, &str)]) -> Result<Ns3, String> {
    let prefix = tempfile::tempdir().unwrap();
    for (name, text) in [("include/ns3/simulator.h", "")].iter().chain(files) {
        let path = prefix.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    Ns3::under(prefix.path())
}

#[test]
fn debian_tells_its_release_in_a_header() {
    let header = (
        "include/ns3/version-defines.h",
        "#define NS3_VERSION_MINOR 37\n",
    );
    let ns3 = find_among(&[("lib/libns3-core.so", ""), header]).unwrap();
    assert_eq!((ns3.minor, ns3.cpp_standard()), (37, "c++17"));
    assert_eq!(ns3.library("wifi"), "ns3-wifi");
}

#[test]
fn other_builds_tell_it_in_the_names_of_their_libraries() {
    for (file, minor, standard, wifi) in [
        ("lib64/libns3.44-core.so", 44, "c++20", "ns3.44-wifi"),
        (
            "lib/libns3.46.1-core-debug.so",
            46,
            "c++23",
            "ns3.46.1-wifi-debug",
        ),
        (
            "lib/libns3-dev-core-default.so",
            48,
            "c++23",
            "ns3-dev-wifi-default",
        ),
    ] {
        let ns3 = find_among(&[(file, "")]).unwrap();
        assert_eq!((ns3.minor, ns3.cpp_standard()), (minor, standard));
        assert_eq!(ns3.library("wifi"), wifi);
    }
}

#[test]
fn a_missing_or_unsupported_release_is_named_in_one_line() {
    let missing = find_among(&[]).unwrap_err();
    assert!(missing.contains("libns3-dev") && missing.contains("NS3_PREFIX"));
    let old = find_among(&[("lib/libns3.30-core.so", "")]).unwrap_err();
    assert!(old.contains("ns-3.30") && old.contains("3.35 to 3.48"));
    assert!(!missing.contains('\n') && !old.contains('\n'));
}
