//! Masks of the printable ASCII glyphs, from prepared and from bare outlines.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use inkcast::kurbo::Affine;
use inkcast::raster::{Mask, PreparedPath, Rasterizer};
use inkcast::{FillRule, Font};

fn masks(criterion: &mut Criterion, file: &str) {
    let font = Font::open(format!("{}/fonts/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut group = criterion.benchmark_group(file);
    let mut rasterizer = Rasterizer::new();
    for size in [12.0, 16.0, 32.0, 64.0, 256.0] {
        let scale = Affine::FLIP_Y.then_scale(size / font.units_per_em());
        let place = |character| {
            let outline = font.outline(font.glyph_id(character).unwrap()).unwrap();
            let prepared = PreparedPath::new(outline.clone(), FillRule::NonZero).unwrap();
            let pixels = scale.transform_rect_bbox(prepared.bounds()).expand();
            let mask = Mask::new(pixels.width() as u32, pixels.height() as u32).unwrap();
            (outline, prepared, scale.then_translate(-pixels.origin().to_vec2()), mask)
        };
        let mut glyphs: Vec<_> = ('!'..='~').map(place).collect();
        group.throughput(Throughput::Elements(glyphs.len() as u64));
        group.bench_function(BenchmarkId::new("prepared", size), |bencher| {
            bencher.iter(|| {
                for (_, prepared, transform, mask) in &mut glyphs {
                    rasterizer.fill_prepared(prepared, *transform, black_box(mask)).unwrap();
                }
            });
        });
        group.bench_function(BenchmarkId::new("bare", size), |bencher| {
            bencher.iter(|| {
                for (outline, _, transform, mask) in &mut glyphs {
                    rasterizer
                        .fill(&*outline, *transform, FillRule::NonZero, black_box(mask))
                        .unwrap();
                }
            });
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for file in ["Quicksand-Regular.ttf", "LeagueSpartan-Regular.otf", "Inter-roman.var.ttf"] {
        masks(&mut criterion, file);
    }
    criterion.final_summary();
}
