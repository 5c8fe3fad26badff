//! Any path data as a trim: it is refused, or the mesh covers as much as the rasterizer finds.

#![no_main]

use inkcast::curve::PathData;
use inkcast::kurbo::{Affine, Shape};
use inkcast::surface::{Mesh, Patch};
use inkcast::{Canvas, Color, FillRule};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(trim) = text.parse::<PathData>() else { return };
    if trim.bounding_box().abs().union_pt((0.0, 0.0)).size().max_side() > 100.0 {
        return;
    }
    // A dome over the unit square, so that x and y are u and v.
    let net: Vec<_> = (0..9)
        .map(|at| [f64::from(at % 3) / 2.0, f64::from(at / 3) / 2.0, f64::from(at == 4) / 4.0])
        .collect();
    let dome = [Patch::bezier(&net, 3).unwrap()];
    let Ok(mesh) = Mesh::from_trimmed_patches(&dome, &trim, FillRule::NonZero, 0.002) else {
        return;
    };
    let area = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|corner| mesh.positions()[corner as usize]);
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2.0
    };
    let mut canvas = Canvas::new(32, 32).unwrap();
    canvas.fill(Affine::scale(32.0) * trim.to_path(1e-5), Color::BLACK).unwrap();
    let covered: f64 = canvas
        .to_image()
        .unwrap()
        .to_rgba()
        .chunks(4)
        .map(|pixel| f64::from(pixel[3]) / 255.0 / 1024.0)
        .sum();
    let found: f64 = mesh.triangles().iter().map(area).sum();
    assert!((found - covered).abs() < 0.005 + 0.001 * trim.perimeter(0.1), "{found} and {covered}");
});
