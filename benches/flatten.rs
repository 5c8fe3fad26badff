//! Flattening of random cubics, beside kurbo's `flatten`, which gives no guarantee.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use inkcast::kurbo::{self, BezPath, Point};

const CUBICS: u64 = 1000;

fn flatten(criterion: &mut Criterion) {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut point = || Point::new(100.0 * rng.f64(), 100.0 * rng.f64());
    let mut path = BezPath::new();
    path.move_to(point());
    for _ in 0..CUBICS {
        path.curve_to(point(), point(), point());
    }

    let mut group = criterion.benchmark_group("flatten");
    group.throughput(Throughput::Elements(CUBICS));
    for tolerance in [1.0, 0.1, 0.001] {
        group.bench_function(BenchmarkId::new("inkcast", tolerance), |bencher| {
            bencher.iter(|| inkcast::curve::flatten(black_box(&path), tolerance).unwrap());
        });
        group.bench_function(BenchmarkId::new("kurbo", tolerance), |bencher| {
            bencher.iter(|| {
                let mut chords = Vec::new();
                kurbo::flatten(black_box(&path), tolerance, |element| chords.push(element));
                chords
            });
        });
    }
    group.finish();
}

criterion_group!(benches, flatten);
criterion_main!(benches);
