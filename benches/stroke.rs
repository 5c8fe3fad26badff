//! Outlining strokes, beside kurbo's stroker.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use inkcast::Stroke;
use inkcast::kurbo::{self, BezPath, Circle, Point, Shape};

/// About what drawing asks for, in pixels.
const TOLERANCE: f64 = 0.002;

fn stroke(criterion: &mut Criterion) {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut chart, mut circles, mut cubics) = (BezPath::new(), BezPath::new(), BezPath::new());
    chart.move_to((0.0, 50.0));
    for i in 1..10_000 {
        chart.line_to((0.1 * f64::from(i), 100.0 * rng.f64()));
    }
    let mut point = || Point::new(100.0 * rng.f64(), 100.0 * rng.f64());
    for _ in 0..1000 {
        circles.extend(Circle::new(point(), 10.0).path_elements(0.01));
        cubics.move_to(point());
        cubics.curve_to(point(), point(), point());
    }

    let solid = kurbo::Stroke::new(2.0);
    let dashed = solid.clone().with_dashes(0.0, [5.0, 3.0]);
    let mut group = criterion.benchmark_group("stroke");
    for (name, path, theirs) in [
        ("chart", &chart, &solid),
        ("circles", &circles, &solid),
        ("cubics", &cubics, &solid),
        ("dashed circles", &circles, &dashed),
    ] {
        let ours = Stroke::from(theirs);
        group.bench_function(BenchmarkId::new("inkcast", name), |bencher| {
            bencher.iter(|| ours.outline(black_box(path), TOLERANCE).unwrap());
        });
        group.bench_function(BenchmarkId::new("kurbo", name), |bencher| {
            bencher.iter(|| kurbo::stroke(black_box(path), theirs, &Default::default(), TOLERANCE));
        });
    }
    group.finish();
}

criterion_group!(benches, stroke);
criterion_main!(benches);
