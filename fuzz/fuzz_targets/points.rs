//! Point files: what is read is finite, and reads the same when it is written out plainly.

#![no_main]

use inkcast::curve::parse_points;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = inkcast::decode_text(bytes, None) else { return };
    let _ = parse_points::<3>(&text);
    let Ok(points) = parse_points::<2>(&text) else { return };
    assert!(points.as_flattened().iter().all(|value| value.is_finite()));
    let plain: String = points.iter().map(|[x, y]| format!("{x:e},{y:e}\n")).collect();
    assert_eq!(parse_points::<2>(&plain).unwrap(), points);
});
