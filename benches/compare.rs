//! Comparing two decoded 4096x4096 images, beside copying one.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use inkcast::Image;
use inkcast::golden::{Pixels, Tolerance, compare};

const SIDE: u32 = 4096;

fn pixels(rgba: &[u8]) -> Pixels {
    Pixels::from(&Image::from_rgba(SIDE, SIDE, rgba).unwrap())
}

fn comparing(criterion: &mut Criterion) {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut noise = || {
        let mut rgba = vec![0; (4 * SIDE * SIDE) as usize];
        rng.fill(&mut rgba);
        rgba
    };
    let (rgba, mut other) = (noise(), noise());
    let mut sparse = rgba.clone();
    sparse.iter_mut().step_by(9973).for_each(|sample| *sample ^= 1);
    let expected = pixels(&rgba);

    let mut group = criterion.benchmark_group("compare");
    group.sample_size(20);
    for (name, actual) in [("equal", &rgba), ("sparse", &sparse), ("all_differ", &other)] {
        let actual = pixels(actual);
        group.bench_function(name, |bencher| {
            bencher.iter(|| compare(black_box(&expected), black_box(&actual), Tolerance::EXACT));
        });
    }
    group.bench_function("copy_to_new", |bencher| bencher.iter(|| black_box(&rgba).clone()));
    group.bench_function("copy_to_existing", |bencher| {
        bencher.iter(|| black_box(&mut other).copy_from_slice(black_box(&rgba)));
    });
    group.finish();
}

criterion_group!(benches, comparing);
criterion_main!(benches);
