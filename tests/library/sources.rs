//! Checking and mending the files that people draw in.

use std::fs;
use std::path::Path;

use inkcast::curve::{Flaw, PathData, Tolerances, continuity, repair_path_data};
use inkcast::kurbo::{Point, Shape};
use inkcast::ufo::{Glyph, Source};

/// It is marked smooth at (200, 0), where a handle is 20 off the level.
const BOWL: &str = r#"<?xml version='1.0' encoding='UTF-8'?>
<glyph name="o.alt" format="2">
  <unicode hex="006F"/>
  <outline>
    <!-- drawn in 1999 -->
    <contour>
      <point x="0.0" y="200" type="line"/>
      <point x="0" y="100"/>
      <point x="100" y="0"/>
      <point x="200" y="0" type="curve" smooth="yes"/>
      <point y='20'   x="300"/>
      <point x="400" y="100"/>
      <point x="400" y="200" type="curve"/>
      <point x="200" y="204" type="line"/>
    </contour>
    <component base="dot"/>
  </outline>
  <lib><dict><key>mine</key><integer>1</integer></dict></lib>
</glyph>
"#;

fn in_font() -> Tolerances {
    Tolerances::default().grid(1.0)
}

#[test]
fn a_point_that_is_marked_smooth_comes_first_and_a_taper_is_set_apart() {
    let glyph: Glyph = BOWL.parse().unwrap();
    assert_eq!((glyph.name(), glyph.characters()), ("o.alt", &['o'][..]));
    let [marked, taper] = glyph.continuity(in_font()).unwrap().near_misses[..] else { panic!() };
    assert_eq!(
        (marked.flaw, marked.at, marked.is_taper),
        (Flaw::NotSmooth, Point::new(200.0, 0.0), false)
    );
    assert!((marked.size - 0.2f64.atan().to_degrees()).abs() < 1e-9);
    assert!(taper.is_taper && (taper.size - 2.0 * 0.02f64.atan().to_degrees()).abs() < 1e-9);
    let unmarked: Glyph = BOWL.replace(r#" smooth="yes""#, "").parse().unwrap();
    assert_eq!(unmarked.continuity(in_font()).unwrap().near_misses.len(), 1);
}

#[test]
fn a_repair_changes_only_the_numbers_that_moved() {
    let mut glyph: Glyph = BOWL.parse().unwrap();
    let repairs = glyph.repair(in_font()).unwrap();
    assert!(
        matches!(repairs.moves[..], [only] if only.is_handle && only.distance() == 20.0)
            && repairs.left.is_empty()
    );
    assert_eq!(glyph.to_glif(), BOWL.replace("y='20'", "y='0'"));
}

#[test]
fn quadratic_contours_have_their_implied_points() {
    let points = [(0, 0), (12, 0), (12, 12), (0, 12)]
        .map(|(x, y)| format!("<point x='{x}' y='{y}'/>"))
        .concat();
    let glyph: Glyph = format!(
        "<glyph name='o' format='2'><outline><contour>{points}</contour></outline></glyph>"
    )
    .parse()
    .unwrap();
    // Each corner of the square loses a third of a triangle of 18.
    assert!((glyph.outline().area() - 120.0).abs() < 1e-9);
}

#[test]
fn a_ufo_is_copied_whole_and_never_over_itself() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("sources");
    let (ufo, copy) = (folder.join("A.ufo"), folder.join("B.ufo"));
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(ufo.join("glyphs")).unwrap();
    let list = [("o.alt", "o.glif"), ("bad", "bad.glif"), ("out", "../features.fea")]
        .map(|(name, file)| format!("<key>{name}</key><string>{file}</string>"));
    let contents =
        format!("<?xml version='1.0'?><plist version='1.0'><dict>{}</dict></plist>", list.concat());
    let others = [
        ("glyphs/contents.plist", &contents[..]),
        ("glyphs/bad.glif", "<glyph"),
        ("features.fea", "# mine"),
    ];
    others
        .iter()
        .chain(&[("glyphs/o.glif", BOWL)])
        .for_each(|(name, text)| fs::write(ufo.join(name), text).unwrap());
    let mut source = Source::open(&ufo).unwrap();
    assert_eq!(
        source.damaged().iter().map(|(name, _)| &name[..]).collect::<Vec<_>>(),
        ["bad", "out"]
    );
    source.glyphs_mut().for_each(|glyph| drop(glyph.repair(in_font()).unwrap()));
    for inside in [ufo.clone(), ufo.join("glyphs/../new.ufo")] {
        assert!(
            source.save_as(inside).unwrap_err().to_string().contains("never writes over its input")
        );
    }
    source.save_as(&copy).unwrap();
    assert!(source.save_as(&copy).unwrap_err().to_string().contains("exists"));
    let read = |folder: &Path, name: &str| fs::read_to_string(folder.join(name)).unwrap();
    assert!(others.iter().all(|(name, text)| read(&copy, name) == *text));
    assert_eq!(
        [&ufo, &copy].map(|own| read(own, "glyphs/o.glif")),
        [BOWL.into(), BOWL.replace("y='20'", "y='0'")]
    );
}

#[test]
fn path_data_keeps_the_text_of_what_does_not_move() {
    for (before, after) in [
        ("M0,0 l100,1 100-1 0,50\n", "M0,0 L100 0 L200 0 L200 50\n"),
        (
            "M5 5h0 M0 0H90C140 1 200 50 200 90s0 50-50 50z",
            "M5 5h0 M0 0H90C140 0 200 50 200 90C200 130 200 140 150 140z",
        ),
        ("M0 0V100H100L.5 0 m9 9", "M0.25 0L0 100H100L0.25 0 M9.5 9"),
        ("M0 0A5 5 0 0 1 10 0A5.001 5.001 0 0 1 0 0", "M0 0A5 5 0 0 1 10 0A5.001 5.001 0 0 1 0 0"),
    ] {
        let (text, repairs) = repair_path_data(before, Tolerances::default()).unwrap();
        assert_eq!(text, after);
        let left = continuity(&text.parse::<PathData>().unwrap(), Tolerances::default())
            .unwrap()
            .near_misses;
        assert_eq!((repairs.left, repairs.moves.is_empty()), (left, before == after));
    }
}
