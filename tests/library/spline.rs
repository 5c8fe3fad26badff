//! The classical forms of curve: their properties, and their values by second methods.

use fastrand::Rng;
use inkcast::curve::{BSpline, Bezier, Knots, Spacing, Spline, Subdivision};
use inkcast::{ErrorKind, Result};

type P = [f64; 3];

const SPACINGS: [(Spacing, f64); 3] =
    [(Spacing::Uniform, 0.0), (Spacing::Centripetal, 0.5), (Spacing::Chordal, 1.0)];

fn seeded(test: impl Fn(&mut Rng) -> Result<()>) {
    (0..100).for_each(|seed| test(&mut Rng::with_seed(seed)).unwrap());
}

fn points(rng: &mut Rng, count: usize) -> Vec<P> {
    (0..count).map(|_| [(); 3].map(|()| 20.0 * rng.f64() - 10.0)).collect()
}

fn weights(rng: &mut Rng, count: usize) -> Vec<f64> {
    let spread = if rng.bool() { 4.0 } else { 0.0 };
    (0..count).map(|_| 0.5 + spread * rng.f64()).collect()
}

fn sum(points: &[P], factors: &[f64]) -> P {
    [0, 1, 2].map(|k| points.iter().zip(factors).map(|(p, f)| p[k] * f).sum())
}

fn average(points: &[P], weights: &[f64], basis: &[f64]) -> P {
    let shares: Vec<f64> = weights.iter().zip(basis).map(|(w, b)| w * b).collect();
    sum(points, &shares).map(|x| x / shares.iter().sum::<f64>())
}

fn length(p: P) -> f64 {
    p.iter().map(|x| x * x).sum::<f64>().sqrt()
}

#[track_caller]
fn assert_near(a: P, b: P, tolerance: f64) {
    assert!(length(sum(&[a, b], &[1.0, -1.0])) <= tolerance, "{a:?} is not {b:?}");
}

#[track_caller]
fn assert_same(a: P, b: P) {
    assert_near(a, b, 1e-9);
}

fn affine([x, y, z]: P) -> P {
    [2.0 * x - y + 3.0, 0.5 * y + z - 7.0, x + y - 3.0 * z]
}

fn random_bezier(rng: &mut Rng) -> Result<Bezier<P>> {
    let count = rng.usize(2..=31);
    Bezier::rational(&points(rng, count), &weights(rng, count))
}

/// A NURBS curve of any kind, and a parameter in its domain.
fn random_bspline(rng: &mut Rng) -> Result<(BSpline<P>, f64)> {
    let degree = rng.usize(1..8);
    let count = degree + rng.usize(2..8) + degree;
    let mut given = Vec::new();
    while given.len() <= count + degree {
        let knot = given.last().unwrap_or(&-3.0) + 0.1 + rng.f64();
        given.extend(vec![knot; rng.usize(1..=degree)]);
    }
    given.truncate(count + degree + 1);
    let kinds = [Knots::Clamped, Knots::Uniform, Knots::Periodic, Knots::Given(given)];
    let knots = kinds[rng.usize(..4)].clone();
    let curve = BSpline::rational(&points(rng, count), &weights(rng, count), degree, knots)?;
    let (start, end) = curve.domain().into_inner();
    Ok((curve, start + (end - start) * rng.f64()))
}

/// The recursive definition of a basis function.
fn cox_de_boor(knots: &[f64], i: usize, degree: usize, t: f64) -> f64 {
    if degree == 0 {
        return f64::from(knots[i] <= t && t < knots[i + 1]);
    }
    let ramp = |i: usize| {
        let width = knots[i + degree] - knots[i];
        if width > 0.0 { (t - knots[i]) / width } else { 0.0 }
    };
    ramp(i) * cox_de_boor(knots, i, degree - 1, t)
        + (1.0 - ramp(i + 1)) * cox_de_boor(knots, i + 1, degree - 1, t)
}

fn assert_smooth(curve: &Spline<P>, up_to: usize) {
    let pieces = curve.pieces();
    for (a, b) in pieces.iter().zip(pieces[1..].iter().chain(curve.is_closed().then(|| &pieces[0])))
    {
        for order in 0..=up_to {
            let before = a.derivative(*a.range().end(), order);
            let after = b.derivative(*b.range().start(), order);
            assert_near(before, after, 1e-9 * (1.0 + length(before)));
        }
    }
}

#[test]
fn beziers_agree_with_the_bernstein_formula_up_to_degree_30() {
    seeded(|rng| {
        let (curve, t) = (random_bezier(rng)?, rng.f64());
        let n = curve.degree() as i32;
        let choose = |k| (1..=k).map(|j| f64::from(n + 1 - j) / f64::from(j)).product::<f64>();
        let basis: Vec<f64> =
            (0..=n).map(|k| choose(k) * t.powi(k) * (1.0 - t).powi(n - k)).collect();
        assert!(curve.basis(t).iter().zip(&basis).all(|(a, b)| (a - b).abs() < 1e-13));
        assert!((curve.basis(t).iter().sum::<f64>() - 1.0).abs() < 1e-13);
        assert_same(curve.eval(t), average(curve.points(), curve.weights(), &basis));
        Ok(())
    });
}

#[test]
fn beziers_keep_their_ends_and_tangents_and_are_symmetric() {
    seeded(|rng| {
        let (curve, t) = (random_bezier(rng)?, rng.f64());
        let (mut p, mut w, n) = (curve.points().to_vec(), curve.weights().to_vec(), curve.degree());
        assert_eq!((curve.eval(0.0), curve.eval(1.0)), (p[0], p[n]));
        let (first, last) = (n as f64 * w[1] / w[0], n as f64 * w[n - 1] / w[n]);
        assert_same(curve.derivative(0.0, 1), sum(&p, &[-first, first]));
        assert_same(curve.derivative(1.0, 1), sum(&p[n - 1..], &[-last, last]));
        p.reverse();
        w.reverse();
        assert_same(Bezier::rational(&p, &w)?.eval(1.0 - t), curve.eval(t));
        Ok(())
    });
}

#[test]
fn splitting_elevation_and_affine_maps_keep_a_beziers_shape() {
    seeded(|rng| {
        let (curve, cut, t) = (random_bezier(rng)?, rng.f64(), rng.f64());
        let (before, after) = curve.split(cut);
        assert_same(before.eval(t), curve.eval(cut * t));
        assert_same(after.eval(t), curve.eval(cut + (1.0 - cut) * t));
        assert_eq!(curve.elevate()?.degree(), curve.degree() + 1);
        assert_same(curve.elevate()?.eval(t), curve.eval(t));
        let mapped: Vec<P> = curve.points().iter().copied().map(affine).collect();
        assert_same(Bezier::rational(&mapped, curve.weights())?.eval(t), affine(curve.eval(t)));
        Ok(())
    });
}

#[test]
fn curves_stay_in_their_convex_hull() {
    seeded(|rng| {
        let (bezier, (bspline, t), axis) =
            (random_bezier(rng)?, random_bspline(rng)?, points(rng, 1));
        let reach = |p: &P| (0..3).map(|k| p[k] * axis[0][k]).sum::<f64>();
        for (p, hull) in
            [(bezier.eval(rng.f64()), bezier.points()), (bspline.eval(t), bspline.points())]
        {
            assert!(hull.iter().any(|corner| reach(corner) >= reach(&p)));
        }
        Ok(())
    });
}

#[test]
fn derivatives_agree_with_differences() {
    seeded(|rng| {
        let curve = random_bspline(rng)?.0.to_spline();
        let (start, end) = curve.pieces()[rng.usize(..curve.pieces().len())].range().into_inner();
        let (t, h) = (start.midpoint(end), 1e-4 * (end - start));
        for order in 1..=4 {
            let around = [-2.0, -1.0, 1.0, 2.0].map(|k| curve.derivative(t + k * h, order - 1));
            let slope = sum(&around, &[1.0, -8.0, 8.0, -1.0].map(|k| k / (12.0 * h)));
            // Differencing magnifies the rounding of its terms.
            let rounding = 16.0 * f64::EPSILON * length(around[0]) / h;
            assert_near(curve.derivative(t, order), slope, 1e-7 * (1.0 + length(slope)) + rounding);
        }
        Ok(())
    });
}

#[test]
fn the_power_basis_and_uniform_b_splines_convert_both_ways() {
    seeded(|rng| {
        let (count, t) = (rng.usize(4..10), rng.f64());
        let p = points(rng, count);
        let curve = Bezier::from_power_basis(&p)?;
        let powers: Vec<f64> = (0..10).map(|k| t.powi(k)).collect();
        assert_same(curve.eval(t), sum(&p, &powers));
        curve.to_power_basis().unwrap().iter().zip(&p).for_each(|(a, b)| assert_same(*a, *b));
        let back = BSpline::uniform_from_cubic([p[0], p[1], p[2], p[3]])?.to_spline();
        back.pieces()[0].bezier().points().iter().zip(&p).for_each(|(a, b)| assert_same(*a, *b));
        Ok(())
    });
}

#[test]
fn b_splines_agree_with_the_recursive_definition_and_keep_their_shape() {
    seeded(|rng| {
        let (curve, t) = random_bspline(rng)?;
        let (p, w, knots, degree) =
            (curve.points(), curve.weights(), curve.knots(), curve.degree());
        let basis: Vec<f64> = (0..p.len()).map(|i| cox_de_boor(knots, i, degree, t)).collect();
        assert!(curve.basis(t).iter().zip(&basis).all(|(a, b)| (a - b).abs() < 1e-13));
        let expected = average(p, w, &basis);
        assert_same(curve.eval(t), expected);
        assert_same(curve.to_spline().eval(t), expected);
        let (start, end) = curve.domain().into_inner();
        for at in [start, t, end] {
            assert!((curve.basis(at).iter().sum::<f64>() - 1.0).abs() < 1e-13);
            assert_same(curve.eval(at), curve.to_spline().eval(at));
        }
        assert_same(curve.insert_knot(start + (end - start) * rng.f64())?.eval(t), expected);
        let mapped: Vec<P> = p.iter().copied().map(affine).collect();
        let mapped = BSpline::rational(&mapped, w, degree, Knots::Given(knots.to_vec()))?;
        assert_same(mapped.eval(t), affine(expected));
        Ok(())
    });
}

#[test]
fn clamped_b_splines_reach_their_ends_and_periodic_ones_close_smoothly() {
    seeded(|rng| {
        let (mut p, degree, t) = (points(rng, 8), rng.usize(1..6), rng.f64());
        let clamped = BSpline::new(&p, degree, Knots::Clamped)?.to_spline();
        assert_eq!((clamped.eval(0.0), clamped.eval(1.0)), (p[0], p[7]));
        let speed = (degree * (8 - degree)) as f64;
        assert_same(clamped.derivative(0.0, 1), sum(&p, &[-speed, speed]));
        p.reverse();
        assert_same(BSpline::new(&p, degree, Knots::Clamped)?.eval(1.0 - t), clamped.eval(t));
        let periodic = BSpline::new(&p, degree, Knots::Periodic)?.to_spline();
        assert!(periodic.is_closed());
        assert_smooth(&periodic, degree - 1);
        Ok(())
    });
}

#[test]
fn catmull_rom_agrees_with_barry_and_goldmans_pyramid() {
    seeded(|rng| {
        let (p, (spacing, power)) = (points(rng, 4), SPACINGS[rng.usize(..3)]);
        let mut k = [0.0; 4];
        (1..4).for_each(|i| k[i] = k[i - 1] + length(sum(&p[i - 1..], &[1.0, -1.0])).powf(power));
        let t = k[1] + (k[2] - k[1]) * rng.f64();
        let blend = |a, b, i: usize, j: usize| {
            sum(&[a, b], &[k[j] - t, t - k[i]].map(|x| x / (k[j] - k[i])))
        };
        let [a, b, c] = [0, 1, 2].map(|i| blend(p[i], p[i + 1], i, i + 1));
        let expected = blend(blend(a, b, 0, 2), blend(b, c, 1, 3), 1, 2);
        assert_same(Spline::catmull_rom(&p, spacing, false)?.eval(t / k[3]), expected);
        assert_smooth(&Spline::catmull_rom(&p, spacing, true)?, 1);
        Ok(())
    });
}

#[test]
fn hermite_agrees_with_its_basis_functions() {
    seeded(|rng| {
        let (p, m, t) = (points(rng, 2), points(rng, 2), rng.f64());
        let s = 1.0 - t;
        let basis = [(1.0 + 2.0 * t) * s * s, (1.0 + 2.0 * s) * t * t, t * s * s, -s * t * t];
        let expected = sum(&[p[0], p[1], m[0], m[1]], &basis);
        assert_same(Spline::hermite(&p, &m, false)?.eval(t), expected);
        assert_same(Spline::hermite(&p, &m, true)?.eval(t / 2.0), expected);
        Ok(())
    });
}

#[test]
fn interpolating_splines_meet_the_conditions_that_define_them() {
    seeded(|rng| {
        let (count, closed) = (rng.usize(3..12), rng.bool());
        let p = points(rng, count);
        let curve = Spline::interpolate(&p, SPACINGS[rng.usize(..3)].0, closed)?;
        assert_eq!(curve.eval(1.0), p[if closed { 0 } else { count - 1 }]);
        for (piece, point) in curve.pieces().iter().zip(&p) {
            assert_eq!(curve.eval(*piece.range().start()), *point);
        }
        assert_smooth(&curve, 2);
        if !closed {
            [0.0, 1.0]
                .into_iter()
                .for_each(|t| assert_near(curve.derivative(t, 2), [0.0; 3], 1e-8));
        }
        Ok(())
    });
}

#[test]
fn repeated_points_give_finite_curves() {
    seeded(|rng| {
        let choices = [[1.0, 2.0, 0.0], [1.0, 2.0, 1e-300], [5.0, 0.0, 0.0]];
        let p: Vec<P> = (0..rng.usize(2..6)).map(|_| choices[rng.usize(..3)]).collect();
        for form in [Spline::catmull_rom, Spline::interpolate] {
            let curve = form(&p, SPACINGS[rng.usize(..3)].0, rng.bool())?;
            assert_same(curve.eval(0.0), p[0]);
            assert!((0..3).all(|order| length(curve.derivative(rng.f64(), order)).is_finite()));
        }
        Ok(())
    });
}

#[test]
fn subdivision_follows_its_masks_and_keeps_its_limit() {
    seeded(|rng| {
        let (p, t) = (points(rng, 6), rng.f64());
        let cubic = Subdivision::Cubic.refine(&p, 1, false)?;
        assert_same(cubic[0], sum(&p, &[0.5, 0.5]));
        assert_same(cubic[1], sum(&p, &[0.125, 0.75, 0.125]));
        assert_same(Subdivision::Chaikin.refine(&p, 1, false)?[0], sum(&p, &[0.75, 0.25]));
        for (rule, closed) in [(Subdivision::Chaikin, rng.bool()), (Subdivision::Cubic, rng.bool())]
        {
            let finer = rule.refine(&p, 3, closed)?;
            assert_same(rule.limit(&finer, closed)?.eval(t), rule.limit(&p, closed)?.eval(t));
        }
        Ok(())
    });
}

#[test]
fn bad_input_is_refused_by_name() {
    let p = [[0.0], [1.0], [2.0], [3.0]];
    let knots = |k: &[f64]| BSpline::new(&p, 1, Knots::Given(k.to_vec())).err();
    for (error, words) in [
        (knots(&[0.0, 0.0, 2.0, 1.0, 3.0, 3.0]), "must not fall"),
        (knots(&[0.0, 1.0]), "too few knots"),
        (knots(&[0.0, 0.0, 1.0, 1.0, 3.0, 3.0]), "repeats too often"),
        (knots(&[0.0, 0.0, f64::NAN, 1.0, 3.0, 3.0]), "knot 3 is not finite"),
        (Bezier::rational(&p, &[1.0, 0.0, 1.0, 1.0]).err(), "weight 2 is 0"),
        (Bezier::rational(&p, &[1.0]).err(), "need 4 weights"),
        (BSpline::new(&p, 4, Knots::Clamped).err(), "too few points"),
        (Spline::hermite(&p, &p[1..], false).err(), "need 4 tangents"),
    ] {
        let message = error.expect(words).to_string();
        assert!(message.contains(words), "{message}");
    }
    for error in [
        Bezier::new(&[[0.0]; 66]).err(),
        BSpline::new(&p, usize::MAX, Knots::Clamped).err(),
        BSpline::new(&vec![[0.0]; 50_000], 64, Knots::Clamped).err(),
        Subdivision::Chaikin.refine(&p, usize::MAX, true).err(),
    ] {
        assert_eq!(error.unwrap().kind(), ErrorKind::LimitExceeded);
    }
}

#[test]
fn constructions_end_on_the_curve() {
    use inkcast::curve::{BSpline, Bezier, Knots};
    use inkcast::kurbo::Point;

    let points = [(0.0, 0.0), (1.0, 2.0), (3.0, 2.0), (4.0, 0.0), (6.0, 3.0)].map(Point::from);
    let halves = Bezier::new(&points[..4]).unwrap().construction(0.5);
    assert_eq!(
        halves[2..],
        [vec![Point::new(1.25, 1.5), Point::new(2.75, 1.5)], vec![Point::new(2.0, 1.5)]]
    );
    let knots = Knots::Given(vec![0.0, 0.0, 0.0, 0.0, 1.0, 3.0, 3.0, 3.0, 3.0]);
    let curve = BSpline::new(&points, 3, knots).unwrap();
    for t in [0.0, 0.4, 1.0, 2.5, 3.0] {
        let levels = curve.construction(t);
        let sum = curve
            .basis(t)
            .iter()
            .zip(points)
            .fold(Point::ZERO, |sum, (&share, point)| sum + share * point.to_vec2());
        assert!(levels.iter().map(Vec::len).eq([4, 3, 2, 1]) && levels[3][0].distance(sum) < 1e-12);
    }
}
