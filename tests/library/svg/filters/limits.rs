//! Filters that ask for far more than can be seen.

use inkcast::ErrorKind;

use super::{SQUARE, area, draw, filtered, read};

#[test]
fn huge_numbers_cost_no_more_than_the_picture() {
    for (primitives, expected) in [
        ("<feGaussianBlur stdDeviation='1e7'/>", 0.0),
        ("<feGaussianBlur stdDeviation='3e38 1'/>", 0.0),
        ("<feFlood/><feGaussianBlur stdDeviation='1000'/>", 1600.0),
        ("<feOffset dx='1e30'/><feGaussianBlur stdDeviation='9'/>", 0.0),
        (
            "<feOffset x='0' y='0' width='40' height='40'/><feMorphology radius='1e9' operator='dilate'/>",
            1600.0,
        ),
        ("<feTurbulence numOctaves='1e9' type='fractalNoise'/>", 1600.0 * 128.0 / 255.0),
        ("<feConvolveMatrix order='4e9' kernelMatrix='1'/>", 0.0),
    ] {
        let svg = read(&filtered(primitives, &format!("<rect {SQUARE}/>"))).unwrap();
        assert!((area(&svg.render().unwrap()) - expected).abs() < 1e-6, "{primitives}");
    }
}

#[test]
fn the_longest_chain_fits_the_stack_of_a_thread() {
    let chain = "<feOffset dx='1' dy='1'/><feOffset dx='-1' dy='-1'/>".repeat(128);
    assert_eq!(area(&draw(&filtered(&chain, &format!("<rect {SQUARE}/>")))), 400.0);
}

#[test]
fn too_much_is_refused_by_name() {
    let noise = "<feTurbulence baseFrequency='.1' numOctaves='9'/>";
    for (primitives, name) in [
        ("<feOffset/>".repeat(257), "256 primitives"),
        ("<feGaussianBlur stdDeviation='9'/>".repeat(200), "600 passes"),
        (format!("{noise}<feMorphology radius='8000'/>"), "filters are past the limit"),
        (format!("{noise}<feDisplacementMap scale='5000'/>"), "MiB of memory"),
    ] {
        let body = filtered(&primitives, &format!("<rect {SQUARE}/>"));
        let error = read(&body).and_then(|svg| svg.render()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded);
        assert!(error.to_string().contains(name), "{error}");
    }
}
