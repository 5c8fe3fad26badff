//! Patches to triangles. Each Bézier cell gets an even grid, and cells that share an edge cut it
//! into the same number of steps.

use std::collections::BTreeMap;

use super::mesh::{MeshBuilder, check_triangle_count};
use super::patch::{Cell, normal_of};
use super::vector::{Vec3, cross, dot, length, sub};
use super::weld::Welder;
use super::{Mesh, Patch};
use crate::Result;
use crate::curve::check_tolerance;
use crate::curve::spline::point::Coordinates;

impl Mesh {
    /// Triangles that are within `tolerance` of the patches.
    ///
    /// Patches that share a whole edge, knot for knot and in either direction, meet without a crack
    /// and face the same way. Each connected part faces away from its middle. One that has no
    /// inside, such as a plane, keeps the [`normal`](Patch::normal) of its first patch.
    ///
    /// # Errors
    /// If the tolerance is not positive or needs over 2,000,000 triangles, or there is no area.
    pub fn from_patches(patches: &[Patch], tolerance: f64) -> Result<Self> {
        tessellate(patches.iter().map(|patch| (patch, false)), tolerance)
    }
}

/// Takes each patch with whether it bounds a cavity, and so faces its own middle.
pub(super) fn tessellate<'a>(
    patches: impl Iterator<Item = (&'a Patch, bool)>,
    tolerance: f64,
) -> Result<Mesh> {
    let (mut whole, mut builder) = (Tessellation::new(patches, tolerance)?, MeshBuilder::default());
    for part in std::mem::take(&mut whole.parts) {
        for (_, grid, flip) in whole.grids(&part) {
            grid.triangles(flip)
                .try_for_each(|(corners, normals)| builder.triangle(corners, normals))?;
        }
    }
    builder.finish()
}

/// The cells of some patches that have an area, and how finely each is cut.
pub(super) struct Tessellation<'a> {
    cells: Vec<&'a Cell>,
    /// For each cell, the index of its patch and its own in that, and whether it bounds a cavity.
    places: Vec<(usize, usize, bool)>,
    /// At 2 × cell + direction.
    steps: Vec<f64>,
    /// The cells that hang together, each with whether it faces against the first.
    parts: Links,
    pub(super) welder: Welder,
}

impl<'a> Tessellation<'a> {
    pub(super) fn new(
        patches: impl Iterator<Item = (&'a Patch, bool)>,
        tolerance: f64,
    ) -> Result<Self> {
        check_tolerance(tolerance)?;
        let (cells, places): (Vec<&Cell>, Vec<_>) = patches
            .enumerate()
            .flat_map(|(index, (patch, is_cavity))| {
                patch
                    .cells
                    .iter()
                    .enumerate()
                    .map(move |(own, cell)| (cell, (index, own, is_cavity)))
            })
            .filter(|(cell, _)| cell.normal([0.37, 0.59]).is_some())
            .unzip();
        let rows = cells.iter().flat_map(|cell| &cell.0[0]);
        let mut welder =
            Welder::around(&rows.flat_map(|row| row.points()).copied().collect::<Vec<_>>());
        let mut steps: Vec<f64> =
            cells.iter().flat_map(|cell| steps_for(cell, tolerance)).collect();
        let (same_steps, same_side) = neighbours(&cells, &mut welder);
        for group in groups(&same_steps) {
            let most = group.iter().map(|&(i, _)| steps[i]).fold(1.0, f64::max);
            group.iter().for_each(|&(i, _)| steps[i] = most);
        }
        check_triangle_count(steps.chunks(2).map(|steps| 2.0 * steps[0] * steps[1]).sum())?;
        Ok(Self { cells, places, steps, parts: groups(&same_side), welder })
    }

    /// Each cell of a part with its grid, and whether that must be turned to face outwards.
    fn grids(&mut self, part: &[(usize, bool)]) -> Vec<(usize, Grid, bool)> {
        let mut grid = |i: usize| {
            Grid::new(
                self.cells[i],
                [self.steps[2 * i] as usize, self.steps[2 * i + 1] as usize],
                &mut self.welder,
            )
        };
        let mut grids: Vec<_> = part.iter().map(|&(i, flip)| (i, grid(i), flip)).collect();
        let faces = grids.iter().flat_map(|(_, grid, flip)| grid.triangles(*flip));
        let turn = faces_inward(faces.map(|(corners, _)| corners)) != self.places[part[0].0].2;
        grids.iter_mut().for_each(|(.., flip)| *flip ^= turn);
        grids
    }

    /// Whether each of so many patches faces against its own normal.
    pub(super) fn turned_patches(&mut self, count: usize) -> Vec<bool> {
        let mut turns = vec![false; count];
        for part in std::mem::take(&mut self.parts) {
            self.grids(&part)
                .into_iter()
                .for_each(|(cell, _, flip)| turns[self.places[cell].0] = flip);
        }
        turns
    }

    /// Where the patch with an index is cut in u and in v, in shares of its domain.
    pub(super) fn grid_lines(&self, index: usize, patch: &Patch) -> [Vec<f64>; 2] {
        let (first, rows) =
            (self.places.partition_point(|place| place.0 < index), patch.breaks[1].len() - 1);
        [0, 1].map(|direction| {
            let knots = &patch.breaks[direction];
            let mut steps = vec![1.0_f64; knots.len() - 1];
            for (cell, place) in
                self.places.iter().enumerate().skip(first).take_while(|(_, place)| place.0 == index)
            {
                let span = [place.1 / rows, place.1 % rows][direction];
                steps[span] = steps[span].max(self.steps[2 * cell + direction]);
            }
            let cuts = knots.windows(2).zip(steps).flat_map(|(ends, steps)| {
                (0..steps as usize).map(move |k| ends[0] + (ends[1] - ends[0]) * k as f64 / steps)
            });
            cuts.map(|cut| (cut - knots[0]) / (knots[knots.len() - 1] - knots[0]))
                .chain([1.0])
                .collect()
        })
    }
}

/// The steps in u and v that keep a grid within `tolerance`.
///
/// Linear interpolation is off by at most an eighth of the second derivatives, which second
/// differences of the homogeneous control points bound. Projection divides that by the weight.
fn steps_for(cell: &Cell, tolerance: f64) -> [f64; 2] {
    let rows = &cell.0[0];
    let (m, n) = (rows[0].degree(), rows.len() - 1);
    let middle = cell.curve(0, 0.5).eval(0.5);
    let points = rows.iter().flat_map(|row| row.points());
    let radius = points.map(|&point| length(sub(point, middle))).fold(0.0, f64::max);
    let lightest = rows.iter().flat_map(|row| row.weights()).fold(f64::MAX, |a, &b| a.min(b));
    let largest = |stencil: &[(usize, usize, f64)]| {
        let difference = |(i, j): (usize, usize)| {
            let (mut point, mut weight) = ([0.0; 3], 0.0);
            for &(right, down, factor) in stencil {
                let row = rows.get(j + down)?;
                let share = factor * (row.weights().get(i + right)? / lightest);
                point = point.plus_times(sub(row.points()[i + right], middle), share);
                weight += share;
            }
            Some(length(point) + radius * f64::abs(weight))
        };
        let places = (0..=m).flat_map(|i| (0..=n).map(move |j| (i, j)));
        places.filter_map(difference).fold(0.0, f64::max) / (8.0 * tolerance)
    };
    let uu = (m * (m - 1)) as f64 * largest(&[(0, 0, 1.0), (1, 0, -2.0), (2, 0, 1.0)]);
    let vv = (n * (n - 1)) as f64 * largest(&[(0, 0, 1.0), (0, 1, -2.0), (0, 2, 1.0)]);
    let uv = (2 * m * n) as f64 * largest(&[(0, 0, 1.0), (1, 0, -1.0), (0, 1, -1.0), (1, 1, 1.0)]);
    // A curved edge takes several steps, or a coarse mesh would fold flat.
    let [mut u, mut v] = [m, n].map(|degree| degree.min(3) as f64);
    while uu / (u * u) + uv / (u * v) + vv / (v * v) > 1.0 && u * v < 1e9 {
        let coarser =
            if uu / (u * u) >= vv / (v * v) && (uu > 0.0 || u <= v) { &mut u } else { &mut v };
        *coarser = (*coarser * 1.05).ceil();
    }
    [u, v]
}

/// For each node, the nodes that it is tied to, and whether each is its opposite.
type Links = Vec<Vec<(usize, bool)>>;

/// The ties between directions of cells (at 2 × cell + direction), and those between cells.
fn neighbours(cells: &[&Cell], welder: &mut Welder) -> (Links, Links) {
    let mut edges = BTreeMap::<_, Vec<_>>::new();
    for (i, cell) in cells.iter().enumerate() {
        for (direction, at, forward) in
            [(0, 0.0, true), (1, 1.0, true), (0, 1.0, false), (1, 0.0, false)]
        {
            let curve = cell.curve(direction, at);
            let bits = |t| welder.weld(curve.eval(t)).map(|value| (value + 0.0).to_bits());
            let key = [0.0, 0.25, 0.5, 0.75, 1.0].map(bits);
            let mut reversed = key;
            reversed.reverse();
            if key != reversed {
                let side = (i, 2 * i + direction, forward == (key < reversed));
                edges.entry(key.min(reversed)).or_default().push(side);
            }
        }
    }
    let (mut steps, mut sides) = (vec![Vec::new(); 2 * cells.len()], vec![Vec::new(); cells.len()]);
    for sharing in edges.values() {
        for pair in sharing.windows(2) {
            steps[pair[0].1].push((pair[1].1, false));
            steps[pair[1].1].push((pair[0].1, false));
        }
        // Neighbours that face the same way run along their edge in opposite directions.
        if let [(a, _, a_forward), (b, _, b_forward)] = sharing[..] {
            sides[a].push((b, a_forward == b_forward));
            sides[b].push((a, a_forward == b_forward));
        }
    }
    (steps, sides)
}

/// The connected groups of nodes, each node with whether it is the opposite of the first.
fn groups(links: &Links) -> Links {
    let mut seen = vec![false; links.len()];
    let group = |first: usize| {
        let (mut group, mut pending) = (Vec::new(), vec![(first, false)]);
        while let Some((node, flip)) = pending.pop() {
            if !std::mem::replace(&mut seen[node], true) {
                group.push((node, flip));
                pending
                    .extend(links[node].iter().map(|&(next, opposite)| (next, flip != opposite)));
            }
        }
        (!group.is_empty()).then_some(group)
    };
    (0..links.len()).filter_map(group).collect()
}

/// Whether the volume of the cones from the surface's centroid is clearly negative.
fn faces_inward(triangles: impl Iterator<Item = [Vec3; 3]>) -> bool {
    let (mut origin, mut area, mut volume) = (None, 0.0, 0.0);
    let (mut moment, mut flux) = ([0.0; 3], [0.0; 3]);
    for corners in triangles {
        let origin = *origin.get_or_insert(corners[0]);
        let [a, b, c] = corners.map(|corner| sub(corner, origin));
        let normal = cross(sub(b, a), sub(c, a));
        let size = normal.distance_to([0.0; 3]);
        moment = [a, b, c].iter().fold(moment, |sum, &corner| sum.plus_times(corner, size / 3.0));
        flux = flux.plus_times(normal, 1.0);
        area += size;
        volume += dot(a, normal);
    }
    volume - dot(moment.times(area.recip()), flux) < -1e-3 * dot(flux, flux).sqrt() * area.sqrt()
}

/// Points and their normals, row by row.
struct Grid {
    columns: usize,
    vertices: Vec<(Vec3, Vec3)>,
}

impl Grid {
    fn new(cell: &Cell, steps: [usize; 2], welder: &mut Welder) -> Self {
        let cuts = |i: usize| (0..=steps[i]).map(move |k| k as f64 / steps[i] as f64);
        let columns: Vec<_> = cuts(0).map(|u| (u, cell.curve(1, u))).collect();
        let mut vertices = Vec::new();
        for v in cuts(1) {
            let row = cell.curve(0, v);
            vertices.extend(columns.iter().map(|(u, column)| {
                let normal = normal_of([row.derivative(*u, 1), column.derivative(v, 1)]);
                let normal = normal.or_else(|| cell.normal([*u, v])).unwrap_or([0.0, 1.0, 0.0]);
                (welder.weld(row.eval(*u)), normal)
            }));
        }
        Self { columns: columns.len(), vertices }
    }

    /// The corners and normals of each triangle.
    fn triangles(&self, flip: bool) -> impl Iterator<Item = ([Vec3; 3], [Vec3; 3])> {
        let (width, sign) = (self.columns, if flip { -1.0 } else { 1.0 });
        let quads = (0..self.vertices.len() - width).filter(move |i| i % width != width - 1);
        let height = self.vertices.len() / width;
        // Diagonals run into the corners. One that cut a corner off could also be a neighbour's.
        let halves = move |i: usize| {
            let [a, b, c, d] = [i, i + 1, i + width + 1, i + width];
            let rises = (2 * (i % width) + 1 < width) == (2 * (i / width) + 1 < height);
            if rises { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
        };
        quads.flat_map(halves).map(move |[a, b, c]: [usize; 3]| {
            let corners = if flip { [a, c, b] } else { [a, b, c] }.map(|i| self.vertices[i]);
            (corners.map(|corner| corner.0), corners.map(|corner| corner.1.times(sign)))
        })
    }
}
