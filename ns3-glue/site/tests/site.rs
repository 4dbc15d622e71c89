//! Losses against values worked by hand, and against what was asked.

use manet_site::{Building, Buildings, Shadowing, Walls, polygons};

fn block([x, y]: [f64; 2], side: f64, height: Option<f64>) -> Building {
    let outline = vec![[x, y], [x + side, y], [x + side, y + side], [x, y + side]];
    Building { outline, height }
}

#[track_caller]
fn assert_loss(buildings: &Buildings, a: [f64; 3], b: [f64; 3], expected: f64) {
    let loss = buildings.loss(a, b, Walls::USUAL, f64::INFINITY);
    assert!((loss - expected).abs() < 1e-9, "{loss} against {expected}");
    assert_eq!(loss, buildings.loss(b, a, Walls::USUAL, f64::INFINITY));
}

#[test]
fn a_line_loses_9_db_at_each_wall_and_0_4_db_in_each_metre() {
    let two = Buildings::new(vec![
        block([10.0, 0.0], 20.0, None),
        block([50.0, 0.0], 10.0, None),
    ]);
    let at = |x, y| [x, y, 0.0];
    assert_loss(&two, at(0.0, 5.0), at(40.0, 5.0), 18.0 + 8.0);
    assert_loss(&two, at(0.0, 5.0), at(99.0, 5.0), 36.0 + 12.0);
    assert_loss(&two, at(0.0, 25.0), at(99.0, 25.0), 0.0);
    assert_loss(&two, at(0.0, 5.0), at(9.0, 5.0), 0.0);
    // From inside, and within.
    assert_loss(&two, at(25.0, 5.0), at(40.0, 5.0), 9.0 + 2.0);
    assert_loss(&two, at(15.0, 5.0), at(25.0, 5.0), 4.0);
    assert_loss(&two, at(15.0, 5.0), at(15.0, 5.0), 0.0);
    // Through two corners, and past one.
    assert_loss(
        &two,
        at(0.0, -10.0),
        at(40.0, 30.0),
        18.0 + 8.0 * 2f64.sqrt(),
    );
    assert_loss(&two, at(0.0, 10.0), at(20.0, -10.0), 0.0);
    assert_loss(&two, at(0.0, 10.0), at(20.0, 30.0), 0.0);
}

#[test]
fn a_courtyard_is_outside() {
    let outline = [
        [0, 0],
        [30, 0],
        [30, 30],
        [20, 30],
        [20, 10],
        [10, 10],
        [10, 30],
        [0, 30],
    ];
    let outline = outline.map(|corner| corner.map(f64::from)).to_vec();
    let height = None;
    let u = Buildings::new(vec![Building { outline, height }]);
    assert_loss(&u, [-5.0, 20.0, 0.0], [35.0, 20.0, 0.0], 36.0 + 8.0);
    assert_loss(&u, [15.0, 15.0, 0.0], [15.0, 50.0, 0.0], 0.0);
    assert!(u.contain([5.0, 20.0, 0.0], Walls::USUAL));
    assert!(!u.contain([15.0, 20.0, 0.0], Walls::USUAL));
    assert!(!u.contain([5.0, 20.0, 21.0], Walls::USUAL));
}

#[test]
fn a_line_passes_over_a_roof_or_through_it() {
    let low = Buildings::new(vec![block([0.0, 0.0], 40.0, None)]);
    let tall = Buildings::new(vec![block([0.0, 0.0], 40.0, Some(60.0))]);
    let (west, east) = ([-10.0, 5.0, 30.0], [50.0, 5.0, 30.0]);
    assert_loss(&low, west, east, 0.0);
    assert_loss(&tall, west, east, 18.0 + 16.0);
    // It rises 3 m in 4: in through the wall at 15 m, and out through the roof at 20 m.
    let inside = 5.0 * 5.0 / 3.0;
    assert_loss(
        &low,
        [-20.0, 5.0, 0.0],
        [60.0, 5.0, 60.0],
        18.0 + 0.4 * inside,
    );
    assert_loss(
        &low,
        [60.0, 5.0, 0.0],
        [-20.0, 5.0, 60.0],
        18.0 + 0.4 * inside,
    );
    assert_loss(&low, [5.0, 5.0, 10.0], [5.0, 5.0, 90.0], 9.0 + 4.0);
    assert_loss(&low, [-5.0, 5.0, 10.0], [-5.0, 5.0, 90.0], 0.0);
}

/// Spread evenly over a square of that side, without a pattern.
fn place(number: usize, side: f64) -> [f64; 3] {
    let [x, y] = [0.754_877_666, 0.569_840_291].map(|step| (number as f64 * step).fract() * side);
    [x, y, 0.0]
}

#[test]
fn the_index_misses_no_building() {
    let blocks = (0..300)
        .map(|it| place(it, 900.0))
        .map(|[x, y, _]| block([x, y], 25.0, None));
    let each: Vec<_> = blocks.clone().map(|it| Buildings::new(vec![it])).collect();
    let all = Buildings::new(blocks.collect());
    for number in 1..200 {
        let (a, b) = (place(number * 7, 1000.0), place(number * number, 990.0));
        let sum = each
            .iter()
            .map(|it| it.loss(a, b, Walls::USUAL, f64::INFINITY))
            .sum();
        assert_loss(&all, a, b, sum);
        assert_eq!(all.loss(a, b, Walls::USUAL, 30.0) > 30.0, sum > 30.0);
    }
}

#[test]
fn shadowing_has_the_deviation_and_the_correlation_that_were_asked() {
    let (deviation, distance) = (6.0, 40.0);
    for length in [5.0, 40.0, 400.0] {
        let (mut sum, mut squares, mut within_one) = (0.0, 0.0, 0.0);
        let mut products = [0.0; 3];
        let (fields, links) = (20, 300);
        for field in (0..fields).map(Shadowing::new) {
            for a in (0..links).map(|it| place(it, 5000.0)) {
                let b = [a[0] + length, a[1], 0.0];
                let loss = field.loss(a, b, deviation, distance);
                assert_eq!(loss, field.loss(b, a, deviation, distance));
                (sum, squares) = (sum + loss, squares + loss * loss);
                within_one += f64::from(loss.abs() < deviation);
                for (product, moved) in products.iter_mut().zip([10.0, 40.0, 160.0]) {
                    *product +=
                        loss * field.loss(a, [b[0], b[1] + moved, 0.0], deviation, distance);
                }
            }
        }
        let count = fields as f64 * links as f64;
        assert!((sum / count).abs() < 0.3, "{length}: {}", sum / count);
        let found = (squares / count).sqrt();
        assert!((found - deviation).abs() < 0.2, "{length}: {found}");
        assert!((within_one / count - 0.683).abs() < 0.025, "{length}");
        // A link much longer than the distance has ends that are independent.
        for (product, moved) in products
            .iter()
            .zip([0.25, 1.0, 4.0])
            .filter(|_| length > distance)
        {
            let found = product / squares;
            assert!((found - f64::exp(-moved)).abs() < 0.04, "{moved}: {found}");
        }
    }
}

#[test]
fn another_seed_shadows_other_links() {
    let (one, other) = (Shadowing::new(1), Shadowing::new(2));
    let product = |it| {
        let (a, b) = (place(it, 3000.0), place(it * it + 1, 2900.0));
        one.loss(a, b, 1.0, 50.0) * other.loss(a, b, 1.0, 50.0)
    };
    assert!((0..2000).map(product).sum::<f64>().abs() < 0.08 * 2000.0);
    assert_eq!(one, Shadowing::new(1));
}

fn file(polygons: &str) -> String {
    format!("<?xml version=\"1.0\"?>\n<additional>\n{polygons}\n</additional>\n")
}

#[test]
fn buildings_are_read_with_their_heights_and_other_polygons_are_counted() {
    let read = polygons::read(&file(
        r#"<location netOffset="0,0"/>
        <poly id="a" type="building" shape="0,0 9,0 9,9 0,0"/>
        <poly id="b" type="building.yes" shape="0,0,4 9,0,4 9,9,4">
            <param key="height" value="12.5 m"/><param key="building:levels" value="9"/>
        </poly>
        <poly id="c" type="landuse.forest" shape="0,0 9,0 9,9"><param key="height" value="3"/></poly>
        <poly id="d" type="building" shape="0,0 9,0 9,9"><param key="building:levels" value="2"/></poly>
        <poly id="e" type="building" shape="0,0 9,0 9,9"><param key="height" value="tall"/></poly>
        <poly id="f" type="building" shape="0,0 9,0 9,9" height="100ft"/>
        <poly id="g" type="building" shape="0,0 9,0 0,0"><param key="height" value="3"/></poly>"#,
    ))
    .unwrap();
    let heights: Vec<_> = read.buildings.iter().map(|it| it.height).collect();
    assert_eq!(heights, [None, Some(12.5), Some(6.0), None, Some(30.48)]);
    let triangle = [[0.0, 0.0], [9.0, 0.0], [9.0, 9.0]];
    assert!(read.buildings.iter().all(|it| it.outline == triangle));
    assert_eq!(
        (read.others["landuse"], read.flat, read.odd_heights),
        (1, 1, 1)
    );
}

#[test]
fn a_bad_file_gets_its_line_and_cause() {
    let good = r#"<poly type="building" shape="0,0 9,0 9,9"/>"#;
    for (bad, cause) in [
        (r#"<poly type="building"/>"#, "has no shape"),
        (
            r#"<poly type="building" shape="0,0 9;0 9,9"/>"#,
            "`9;0` is no corner",
        ),
        (
            r#"<poly type="building" shape="0,5,0,5 9,0 9,9"/>"#,
            "decimal points",
        ),
        (
            r#"<poly type="building" shape="0,0 nan,0 9,9"/>"#,
            "`nan,0` is not within",
        ),
        (
            r#"<poly type="building" geo="1" shape="0,0 9,0 9,9"/>"#,
            "some in metres",
        ),
        (r#"<poly type=building/>"#, "damaged"),
        ("</poly>", "damaged"),
    ] {
        let fault = polygons::read(&file(&format!("{good}\n{bad}"))).unwrap_err();
        assert!(
            fault.line == Some(4) && fault.cause.contains(cause),
            "{fault:?}"
        );
    }
    for (text, cause) in [
        (
            file(r#"<poly type="water" shape="0,0 9,0 9,9"/>"#),
            "their types are \"water\"",
        ),
        (file(good).replace("</additional>", ""), "ends before"),
        ("<osm/>".to_owned(), "polyconvert"),
        ("x,y\n1,2\n".to_owned(), "it has no <poly"),
    ] {
        let fault = polygons::read(&text).unwrap_err();
        assert!(fault.cause.contains(cause), "{fault:?}");
    }
}
