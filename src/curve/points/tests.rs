use super::{parse_point_table, parse_points};

/// Users keep their files, so samples are added to this list and never taken from it.
const SAMPLES: &[&str] = &[
    "0,0 1.5,-2 30,4",
    "0, 0  1.5 , -2\n3e1,+4",
    "x,y\r\n0,0\r\n1.5,-2\r\n30,4\r\n",
    "0,0\r1.5,−2\r30,4\r",
    "\u{FEFF}Hull, 2nd draft\n\nx,y\n0,0\n,\n1.5,-2\n30,4",
    "2024 survey\n0,0\n1.5,-2\n30,4",
    "sep=;\nBreite;Höhe\n0;0\n1,5;-2\n;\n30;4",
    "x\ty\n0\t0\n1,5\t-2\n30\t4",
    "# a note\n  0   0\n1.5  -2\n# another\n 30   4",
    "Rib 7 of the hull\n0 0\n1,5 -2\n30 4",
    "\"x\",\"y\"\n\"0\",\"0\"\n\"1,5\",\"-2\"\n\"30\",\"4\"",
    ",0,,0,\n,1.5,,-2,\n,30,,4,",
    "name,Y (mm),X (mm)\n\"bow, top\",0,0\nmid,-2,1.5\n,4,30",
    "name,x,y\n\"a\r\n\"\"b\"\"\",0,0\n#2,1.5,-2\nc,30,4",
    "NACA 2412\n0 0\n1.5 -2\n30 4",
    "\"Hull, draft\n0,0\n1.5,-2\n\"30\",4",
    "(0,0) (1.5,-2) (30,4)",
    "[\n  [0, 0], [1.5, -2],\n  [30, 4]\n]",
    "(0; 0), (1,5; -2), (30; 4)",
];

#[test]
fn every_sample_holds_the_same_points() {
    for sample in SAMPLES {
        let points = parse_points(sample).unwrap_or_else(|error| panic!("{sample:?}: {error}"));
        assert_eq!(points, [[0.0, 0.0], [1.5, -2.0], [30.0, 4.0]], "{sample:?}");
    }
}

#[test]
fn reads_three_coordinates() {
    for sample in ["1,2,3 4,5.5,6", "z;x;y\n3;1;2\n6;4;5,5", "1 2 3\n4 5.5 6"] {
        assert_eq!(parse_points(sample).unwrap(), [[1.0, 2.0, 3.0], [4.0, 5.5, 6.0]]);
    }
}

#[test]
fn another_number_settles_the_decimal_mark() {
    assert_eq!(parse_points("1,234\t0,5").unwrap(), [[1.234, 0.5]]);
    assert_eq!(parse_points("1.234;0.5").unwrap(), [[1.234, 0.5]]);
}

#[test]
fn bad_and_ambiguous_rows_are_named() {
    for (text, message) in [
        ("x,y\n", "no points"),
        ("0,0 5", "line 1: \"5\" has 1 value"),
        ("O,5\n1,2", "line 1: \"O\" is not a finite number"),
        ("x,y\n#N/A,#N/A\n1,2", "line 2: \"#N/A\""),
        ("0,0\r\n\r\n1,nan", "line 3: \"nan\""),
        ("0,0\ntotal\n1,2", "line 2: \"total\""),
        ("x,y\n1,\n1,2", "line 2: \"1,\" has no y"),
        ("x,y\n1,5,2", "more values than the header"),
        ("1,2,\n,1,2", "not in the columns of line 1"),
        ("1,5,2,5", "has 4 values"),
        ("x,y,z\n1,2,3", "2D"),
        ("1,5 2,5\n3,5 4,5", "could be two points"),
        ("1,234\t5", "could be 1.234 or 1234"),
        ("0,5;1.234", "could be 1.234 or 1234"),
        ("1.234,5;2", "thousands separators"),
    ] {
        let error = parse_points::<2>(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text:?}: {error}");
    }
}

#[test]
fn doubtful_rows_are_named() {
    let airfoil = format!("CLARK Y\n3. 3.\n{}", "0 0\n0.5 0.1\n1 0\n".repeat(2));
    for (text, count, message) in [
        ("name,x,y\na,1,2\nb,3,4\nTotal:,9,9", 3, "line 4: \"Total:,9,9\" looks like a total"),
        ("1.5,2\n3,4\n5,7\n9.5,13", 4, "line 4"),
        ("name,x,y\n\"a\nb\",1,2\n# 7,3,4", 1, "line 4: \"# 7,3,4\" is passed over"),
        (&airfoil, 7, "line 2"),
    ] {
        let table = parse_point_table::<2>(text).unwrap();
        assert!(
            table.points.len() == count
                && matches!(&table.warnings[..], [only] if only.contains(message)),
            "{table:?}"
        );
    }
    for sample in SAMPLES.iter().chain(&["0,0 1,1 2,2 3,3", "x,y\n# 1,2\n3,4"]) {
        assert_eq!(parse_point_table::<2>(sample).unwrap().warnings, [""; 0], "{sample:?}");
    }
}
