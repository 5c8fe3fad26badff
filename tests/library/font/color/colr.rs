use inkcast::ErrorKind;
use inkcast::kurbo::{Point, Rect, Shape};

use super::*;

const ONE: i32 = 16_384;
const PAD: u8 = 0;
const REPEAT: u8 = 1;
const REFLECT: u8 = 2;

/// Two palettes: red and blue, then green and red.
fn cpal() -> (&'static [u8; 4], Vec<u8>) {
    let colors = [RED, BLUE, GREEN, RED].map(|c| [c.b, c.g, c.r, c.a]).concat();
    (b"CPAL", [words(&[0, 2, 2, 4, 0, 16, 0, 2]), colors].concat())
}

/// A table whose glyph 1 is the first of `layers`, clipped to the em square if `clip` is set.
fn colr(layers: &[Vec<u8>], clip: bool, store: &[u8]) -> Vec<u8> {
    let clips =
        [vec![1], longs(&[1]), words(&[1, 1]), vec![0, 0, 12, 1], words(&[0, 0, 1000, 1000])];
    let (clips, list_len) = (clips.concat(), 4 + 4 * layers.len());
    let (store_at, bases_at) = (34 + clips.len(), 34 + clips.len() + store.len());
    let optional = [if clip { 34 } else { 0 }, 0, if store.is_empty() { 0 } else { store_at }];
    let mut table = [words(&[1, 0, 0, 0, 0, 0, 0]), longs(&[bases_at, bases_at + 10])].concat();
    table.extend([longs(&optional), clips, store.to_vec()].concat());
    table.extend([longs(&[1]), words(&[1]), longs(&[10 + list_len, layers.len()])].concat());
    (0..layers.len()).for_each(|n| table.extend(longs(&[list_len + layers[..n].concat().len()])));
    [table, layers.concat()].concat()
}

fn read(layers: &[Vec<u8>], clip: bool) -> Result<Scene> {
    scene_of(&font_with(&[cpal(), (b"COLR", colr(layers, clip, &[]))]), 1, 100.0)
}

fn solid(entry: i32, alpha: i32) -> Vec<u8> {
    [vec![2], words(&[entry, alpha])].concat()
}

/// A paint that has an offset to its child, and then numbers.
fn parent(format: u8, fields: &[i32], child: Vec<u8>) -> Vec<u8> {
    [vec![format, 0, 0, 4 + 2 * fields.len() as u8], words(fields), child].concat()
}

fn layers(first: usize, count: u8) -> Vec<u8> {
    [vec![1, count], longs(&[first])].concat()
}

fn composite(source: Vec<u8>, mode: u8, backdrop: Vec<u8>) -> Vec<u8> {
    [vec![32, 0, 0, 8, mode, 0, 0, 8 + source.len() as u8], source, backdrop].concat()
}

fn letter() -> (i32, Rect) {
    let font = font_with(&[]);
    let glyph = font.glyph_id('H').unwrap();
    (glyph.0 as i32, font.outline(glyph).unwrap().bounding_box())
}

/// Checks red-to-blue gradients, with stops at two offsets, against the offset at each point.
fn check_gradient(format: u8, fields: &[i32], offset_at: impl Fn(Point) -> Option<f64>) {
    for extend in [PAD, REPEAT, REFLECT] {
        for [start, end] in [[0.0, 1.0], [0.25, 0.75], [-1.5, 1.5], [-1.75, -1.25], [1.25, 1.75]] {
            let raw = |offset: f64| (offset * f64::from(ONE)) as i32;
            let line = [vec![extend], words(&[2, raw(end), 1, ONE, raw(start), 0, ONE])].concat();
            let image = render(&read(&[parent(format, fields, line)], true).unwrap());
            for (x, y) in (0..100).step_by(7).flat_map(|x| (0..100).step_by(9).map(move |y| (x, y)))
            {
                let found = image.pixel(x, y).unwrap();
                let point = Point::new(f64::from(x) * 10.0 + 5.0, f64::from(y) * 10.0 + 5.0);
                let case = format!("{fields:?} {extend} {start}..{end} at {point}: {found:?}");
                let Some(offset) = offset_at(point) else {
                    assert_eq!(found.a, 0, "{case}");
                    continue;
                };
                let t = (offset - start) / (end - start);
                let blue = match extend {
                    PAD => t.clamp(0.0, 1.0),
                    REPEAT if (t - t.round()).abs() < 1e-3 => continue,
                    REPEAT => t.rem_euclid(1.0),
                    _ => 1.0 - (t.rem_euclid(2.0) - 1.0).abs(),
                };
                assert!(
                    found.a == 255 && (f64::from(found.b) - 255.0 * blue).abs() < 1.5,
                    "{case}"
                );
            }
        }
    }
}

#[test]
fn a_linear_gradient_leans_with_its_third_point() {
    check_gradient(4, &[200, 0, 800, 0, 200, 500], |p| Some((p.x - 200.0) / 600.0));
    check_gradient(4, &[200, 0, 800, 0, 700, 500], |p| Some((p.x - p.y - 200.0) / 600.0));
}

#[test]
fn radial_gradients_stop_at_radius_zero() {
    let radius = |p: Point| p.distance(Point::new(500.0, 500.0));
    check_gradient(6, &[500, 500, 100, 500, 500, 400], |p| Some((radius(p) - 100.0) / 300.0));
    check_gradient(6, &[500, 500, 400, 500, 500, 50], |p| Some((400.0 - radius(p)) / 350.0));
    // A cone, whose circle t has its centre at (302 + 400 t, 500) and a radius of 200 t.
    check_gradient(6, &[302, 500, 0, 702, 500, 200], |p| {
        let (x, y) = (p.x - 302.0, p.y - 500.0);
        Some((2.0 * x + (x * x - 3.0 * y * y).sqrt()) / 600.0).filter(|&t| t > 0.0)
    });
}

#[test]
fn sweeps_run_either_way() {
    let half_turns =
        |p: Point| ((p.y - 500.0).atan2(p.x - 500.0) / std::f64::consts::PI).rem_euclid(2.0);
    check_gradient(8, &[500, 500, -ONE, ONE], |p| Some(half_turns(p) / 2.0));
    check_gradient(8, &[500, 500, -ONE / 2, ONE / 2], |p| Some(half_turns(p) - 0.5));
    check_gradient(8, &[500, 500, ONE / 2, -ONE / 2], |p| Some(1.5 - half_turns(p)));
}

#[test]
fn stops_at_one_offset_make_a_step() {
    let line = [vec![PAD], words(&[2, ONE / 2, 0, ONE, ONE / 2, 1, ONE])].concat();
    let image = render(&read(&[parent(4, &[0, 0, 1000, 0, 0, 1000], line)], true).unwrap());
    assert_eq!([49, 50].map(|x| image.pixel(x, 9).unwrap()), [RED, BLUE]);
}

#[test]
fn version_0_layers_take_the_palette_and_the_foreground() {
    let (h, _) = letter();
    let visible = |scene: &Scene| {
        let rgba = render(scene).to_rgba();
        rgba.as_chunks::<4>()
            .0
            .iter()
            .map(|&pixel| (pixel[3] > 0).then_some(pixel))
            .collect::<Vec<_>>()
    };
    for (entry, palette, wanted) in [(0, 0, RED), (0, 1, GREEN), (1, 9, BLUE), (0xFFFF, 1, INK)] {
        let table = words(&[0, 1, 0, 14, 0, 20, 1, 1, 0, 1, h, entry]);
        let font = font_with(&[cpal(), (b"COLR", table)]);
        assert_eq!(font.palette_count(), 2);
        let mut plain = Scene::new();
        plain.fill(font.outline(GlyphId(h as u32)).unwrap(), wanted);
        let scene = in_palette(&font, 1, 100.0, palette).unwrap();
        assert!(visible(&scene) == visible(&plain), "{entry} of {palette}");
        assert!(is_plain(&font, 2));
    }
}

#[test]
fn a_glyph_with_a_plain_paint_is_one_fill() {
    let scene = read(&[parent(10, &[letter().0], parent(14, &[5, 5], solid(0, ONE)))], true);
    // The other call is for the run's plain glyphs.
    assert_eq!(format!("{:?}", scene.unwrap()), "Scene(2 calls)");
}

#[test]
fn transforms_move_the_ink() {
    let (h, bounds) = letter();
    let cases: [(u8, &[i32], [f64; 6]); 7] = [
        (14, &[30, -40], [1.0, 0.0, 0.0, 1.0, 30.0, -40.0]),
        (16, &[ONE / 2, -ONE], [0.5, 0.0, 0.0, -1.0, 0.0, 0.0]),
        (22, &[ONE / 2, 100, 200], [0.5, 0.0, 0.0, 0.5, 50.0, 100.0]),
        (24, &[ONE / 2], [0.0, 1.0, -1.0, 0.0, 0.0, 0.0]),
        (26, &[ONE / 2, 100, 200], [0.0, 1.0, -1.0, 0.0, 300.0, 100.0]),
        (28, &[ONE / 4, 0], [1.0, 0.0, -1.0, 1.0, 0.0, 0.0]),
        (30, &[0, ONE / 4, 100, 0], [1.0, 1.0, 0.0, 1.0, 0.0, -100.0]),
    ];
    for (format, fields, matrix) in cases {
        let scene = read(&[parent(format, fields, parent(10, &[h], solid(0, ONE)))], false);
        let found = scene.unwrap().ink_bounds(Affine::new(matrix).inverse()).unwrap().unwrap();
        let error =
            (found.origin() - bounds.origin()).hypot() + (found.area() - bounds.area()).abs();
        assert!(error < 1e-3, "format {format}: {found:?}");
    }
    let flat = read(&[parent(20, &[0], solid(0, ONE))], true).unwrap();
    assert_eq!(flat.ink_bounds(Affine::IDENTITY).unwrap(), None);
}

#[test]
fn composites_combine_their_two_paints_alone() {
    let magenta = Color::rgb(255, 0, 255);
    for (mode, wanted) in
        [(0, INK), (1, RED), (2, BLUE), (11, INK), (12, magenta), (23, Color::BLACK), (99, INK)]
    {
        let paints =
            [layers(1, 2), solid(0xFFFF, ONE), composite(solid(0, ONE), mode, solid(1, ONE))];
        assert_eq!(render(&read(&paints, true).unwrap()).pixel(50, 50), Some(wanted), "{mode}");
    }
}

#[test]
fn paint_must_be_bounded() {
    assert!(read(&[solid(0, ONE)], false).unwrap_err().to_string().contains("clip box"));
    let shape = parent(10, &[letter().0], solid(0, ONE));
    let alphas = |paint| {
        let rgba = render(&read(&[paint], false).unwrap()).to_rgba();
        rgba.into_iter().skip(3).step_by(4).collect::<Vec<_>>()
    };
    assert_eq!(alphas(composite(solid(1, ONE), 5, shape.clone())), alphas(shape));
}

#[test]
fn variations_move_a_paint() {
    let fvar = [
        words(&[1, 0, 16, 2, 1, 20, 0, 8]),
        b"FADE".to_vec(),
        words(&[0, 0, 0, 0, 100, 0, 0, 256]),
    ];
    // One region that peaks at the end of the axis, and one delta.
    let store = words(&[1, 0, 12, 1, 0, 22, 1, 1, 0, ONE, ONE, 1, 1, 1, 0, -ONE]);
    let paint = [vec![3], words(&[0, ONE, 0, 0])].concat();
    let font =
        font_with(&[cpal(), (b"fvar", fvar.concat()), (b"COLR", colr(&[paint], true, &store))]);
    for (fade, alpha) in [(0.0, 255), (25.0, 191), (100.0, 0)] {
        let scene = scene_of(&font.with_variation("FADE", fade).unwrap(), 1, 100.0).unwrap();
        assert_eq!(render(&scene).pixel(50, 50).unwrap().a, alpha);
    }
}

#[test]
fn cycles_and_exponential_graphs_are_refused() {
    for cycle in [layers(0, 1), vec![11, 0, 1]] {
        assert!(read(&[cycle], true).unwrap_err().to_string().contains("cycle"));
    }
    let mut doubling: Vec<_> = (0..80).map(|index| layers(index / 2 * 2 + 2, 2)).collect();
    doubling.extend([solid(0, ONE), solid(1, ONE)]);
    assert_eq!(read(&doubling, true).unwrap_err().kind(), ErrorKind::LimitExceeded);
    assert!(read(&[solid(7, ONE)], true).unwrap_err().to_string().contains("no colour 7"));
}

#[test]
fn damaged_tables_give_errors_or_scenes_that_render() {
    let line = [vec![REFLECT], words(&[2, 0, 0xFFFF, ONE, ONE, 0xFFFF, 0])].concat();
    let radial = parent(6, &[0, 0, 9, 500, 0, 300], line.clone());
    let shape = parent(30, &[99, 999, 5, 5], parent(10, &[letter().0], radial));
    let sweep = parent(8, &[500, 500, 0, ONE], line);
    let table = colr(&[layers(1, 2), shape.clone(), composite(shape, 5, sweep)], true, &[]);
    let (mut rng, mut refused) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..400 {
        let mut table = table.clone();
        let at = rng.usize(..table.len());
        table[at] = rng.u8(..);
        match scene_of(&font_with(&[cpal(), (b"COLR", table)]), 1, 100.0) {
            Ok(scene) => drop(render(&scene)),
            Err(_) => refused += 1,
        }
    }
    assert!((50..350).contains(&refused), "{refused}");
}
