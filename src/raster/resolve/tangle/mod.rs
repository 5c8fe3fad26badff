//! The non-zero rule on shapes that cross themselves too often to follow every crossing.
//!
//! A crossing matters only where the winding number can be zero. So the shape is cut into thin
//! slices, and in each slice [`zones`] finds the columns that are inside for certain. Whatever lies
//! there is pressed flat against one wall, as clipping does at the canvas's border. That leaves the
//! winding numbers elsewhere as they were, and the usual sweep resolves the few edges that remain.

mod zones;

use std::ops::Range;

use kurbo::Point;

use super::chains::Chains;
use super::runs::for_each_edge;
use super::sweep_line::{MAX_RUNS, SweepLine, TooManyCrossings};
use crate::raster::edge::Edge;
use crate::raster::{FillRule, greater, lesser, to_fixed};
use zones::{Columns, Zones};

/// The number of edges that an estimate looks at.
const SAMPLE: usize = 512;

/// The part of an edge within the current slice.
#[derive(Clone, Copy, Debug)]
struct Portion {
    top: Point,
    bottom: Point,
    /// The height at which the edge ends, and how far right a line moves for each pixel down.
    last_y: f64,
    slope: f64,
    edge: u32,
    direction: i8,
    is_line: bool,
    columns: [u16; 2],
}

/// A horizontal edge, and what passing it downward adds to the winding number.
#[derive(Clone, Copy, Debug)]
struct Horizontal {
    y: f64,
    xs: [f64; 2],
    step: i32,
}

/// A change, from some height down, in the sum of the edges that are pressed against a wall.
#[derive(Clone, Copy, Debug)]
struct WallChange {
    zone: u32,
    y: f64,
    step: i32,
}

/// The buffers for resolving a tangle.
#[derive(Clone, Debug, Default)]
pub(super) struct Tangle {
    /// Each edge's top height, index and direction, from the top down.
    arrivals: Vec<(u32, u32, i8)>,
    ends: Vec<(Point, i32)>,
    horizontals: Vec<Horizontal>,
    portions: Vec<Portion>,
    zones: Zones,
    /// For each zone, the sum of the directions of the pressed edges at the slice's top.
    walls: Vec<i32>,
    wall_changes: Vec<WallChange>,
    slice: Chains,
    /// The result: the boundary's edges and their weights.
    pub(super) boundary: Vec<(Edge, i32)>,
}

impl Tangle {
    /// Replaces `boundary` with that of `shape` under the non-zero rule, after
    /// [`Self::estimate_crossings`] has listed its edges.
    pub(super) fn resolve(
        &mut self,
        shape: &Chains,
        sweep: &mut SweepLine,
        crossings_allowed: &mut u64,
    ) -> Result<(), TooManyCrossings> {
        self.boundary.clear();
        self.portions.clear();
        let bounds = shape.bounds().unwrap_or_default();
        // A power of two, so that the slices' borders are on the fixed-point grid.
        let mut thickness = 1.0;
        while thickness > 1.0 / 256.0 && 256.0 * thickness > bounds.height() {
            thickness /= 2.0;
        }
        let columns = Columns::across(bounds.x0..bounds.x1, thickness / 4.0);
        let (mut next_edge, mut next_horizontal) = (0, 0);
        let mut top = bounds.y0.floor();
        while top < bounds.y1 {
            let heights = top..top + thickness;
            let arriving =
                self.arrivals[next_edge..].iter().take_while(|next| next.0 < to_fixed(heights.end));
            for &(_, index, direction) in arriving {
                self.portions.push(Portion::start(&shape.edges, index, direction));
                next_edge += 1;
            }
            top = heights.end;
            if self.portions.is_empty() {
                continue;
            }
            self.zones.start(columns);
            for horizontal in self.horizontals[next_horizontal..]
                .iter()
                .take_while(|horizontal| horizontal.y < heights.end)
            {
                if horizontal.y > heights.start {
                    self.zones.add_doubt(
                        columns.between(horizontal.xs[0], horizontal.xs[1]),
                        horizontal.step,
                    );
                }
                next_horizontal += 1;
            }
            self.advance(&shape.edges, &heights, columns);
            self.zones.finish();
            self.press(&shape.edges, &heights, columns);
            self.build_walls(&heights, columns);
            sweep.run(&self.slice, FillRule::NonZero.into(), crossings_allowed)?;
            for_each_edge(&sweep.runs, &self.slice, |edge, weight| {
                self.boundary.push((*edge, weight))
            });
            if self.boundary.len() > MAX_RUNS / 4 {
                return Err(TooManyCrossings);
            }
        }
        Ok(())
    }

    /// About how many times the edges of `shape` cross, judged by the chords of a sample of pairs.
    pub(super) fn estimate_crossings(&mut self, shape: &Chains) -> f64 {
        self.list_edges(shape);
        let (edges, horizontals) = (sample(&shape.edges), sample(&self.horizontals));
        let cross = |a: &Edge, b: &Edge| {
            let (top, bottom) = (greater(a.top().y, b.top().y), lesser(a.bottom().y, b.bottom().y));
            let gap = |y: f64| a.chord_x(y) - b.chord_x(y);
            top < bottom && gap(top) * gap(bottom) < 0.0
        };
        let cuts = |&Horizontal { y, xs: [left, right], .. }: &Horizontal, edge: &Edge| {
            edge.top().y < y
                && y < edge.bottom().y
                && left < edge.chord_x(y)
                && edge.chord_x(y) < right
        };
        let (mut of_edges, mut of_horizontals) = (0, 0);
        for (index, edge) in edges.clone().enumerate() {
            of_edges += edges.clone().take(index).filter(|other| cross(edge, other)).count();
            of_horizontals +=
                horizontals.clone().filter(|horizontal| cuts(horizontal, edge)).count();
        }
        // A few hits prove nothing about a shape with very many edges.
        let scaled = |hits: usize, all: usize| {
            hits.saturating_sub(16) as f64 * all as f64 * shape.edges.len() as f64
        };
        (scaled(of_edges, shape.edges.len()) + scaled(of_horizontals, self.horizontals.len()))
            / (SAMPLE * SAMPLE) as f64
    }

    /// Sorts the edges by height, and finds the horizontal ones again from the gaps between them.
    fn list_edges(&mut self, shape: &Chains) {
        self.arrivals.clear();
        self.ends.clear();
        for chain in &shape.chains {
            for index in chain.first..=chain.last {
                let edge = &shape.edges[index as usize];
                self.arrivals.push((to_fixed(edge.top().y), index, chain.direction as i8));
                if self.ends.pop_if(|end| *end == (edge.top(), -chain.direction)).is_none() {
                    self.ends.push((edge.top(), chain.direction));
                }
                self.ends.push((edge.bottom(), -chain.direction));
            }
        }
        self.arrivals.sort_unstable();
        self.ends.sort_unstable_by(|a, b| a.0.y.total_cmp(&b.0.y).then(a.0.x.total_cmp(&b.0.x)));
        self.horizontals.clear();
        let mut step = 0;
        for (&(left, change), &(right, _)) in self.ends.iter().zip(self.ends.iter().skip(1)) {
            step += change;
            if step != 0 && left.x < right.x {
                self.horizontals.push(Horizontal { y: left.y, xs: [left.x, right.x], step });
            }
        }
    }

    /// Moves each portion into the slice, and tells the zones of it.
    fn advance(&mut self, edges: &[Edge], heights: &Range<f64>, columns: Columns) {
        for portion in &mut self.portions {
            portion.top = portion.bottom;
            portion.bottom = if portion.last_y <= heights.end {
                edges[portion.edge as usize].bottom()
            } else if portion.is_line {
                Point::new(
                    portion.top.x + portion.slope * (heights.end - portion.top.y),
                    heights.end,
                )
            } else {
                edges[portion.edge as usize].cut_at(heights.end).0.bottom()
            };
            portion.columns = columns.between(portion.top.x, portion.bottom.x);
            let direction = i32::from(portion.direction);
            if portion.top.y == heights.start {
                self.zones.add_entry(portion.columns, direction);
            } else {
                let runs_right = portion.top.x < portion.bottom.x;
                self.zones
                    .add_doubt(portion.columns, if runs_right { -direction } else { direction });
            }
        }
    }

    /// Keeps what lies between the zones, presses the rest against their walls, and drops the
    /// edges that end in this slice.
    fn press(&mut self, edges: &[Edge], heights: &Range<f64>, columns: Columns) {
        let Self { portions, zones, walls, wall_changes, slice, .. } = self;
        slice.clear();
        walls.clear();
        walls.resize(zones.count(), 0);
        wall_changes.clear();
        let mut put = |region: usize, top: f64, bottom: f64, step: i32| {
            let zone = region / 2;
            if top == heights.start {
                walls[zone] += step;
            } else {
                wall_changes.push(WallChange { zone: zone as u32, y: top, step });
            }
            if bottom < heights.end {
                wall_changes.push(WallChange { zone: zone as u32, y: bottom, step: -step });
            }
        };
        portions.retain(|portion| {
            let ([first, last], direction) =
                (portion.columns.map(|column| zones.region_of(column)), portion.direction.into());
            if first == last && Zones::is_zone(first) {
                put(first, portion.top.y, portion.bottom.y, direction);
            } else {
                let runs_right = portion.top.x < portion.bottom.x;
                let mut rest = Some(portion.to_edge(edges));
                for passed in 0..=last - first {
                    let Some(edge) = rest else { break };
                    let region = if runs_right { first + passed } else { last - passed };
                    let mut part = Some(edge);
                    if passed < last - first {
                        let y = edge.height_at(
                            columns.left_of(zones.first_column(region + usize::from(runs_right))),
                        );
                        (part, rest) = edge.cut_within(y);
                    }
                    match part {
                        Some(part) if Zones::is_zone(region) => {
                            put(region, part.top().y, part.bottom().y, direction)
                        }
                        Some(part) => slice.push_resolved(part, direction),
                        None => {}
                    }
                }
            }
            portion.last_y > heights.end
        });
    }

    /// Gives each zone a wall along its middle: a stack of vertical edges, each with the sum of the
    /// directions that were pressed against it. The winding numbers on either side of it are those
    /// at the zone's borders, which are not zero.
    fn build_walls(&mut self, heights: &Range<f64>, columns: Columns) {
        self.wall_changes.sort_unstable_by_key(|change| (change.zone, to_fixed(change.y)));
        let mut changes = self.wall_changes.iter().peekable();
        for (zone, &(mut sum)) in self.walls.iter().enumerate() {
            let [left, right] =
                [1, 2].map(|side| columns.left_of(self.zones.first_column(2 * zone + side)));
            let x = 0.5 * (left + right);
            let mut stack = |top: f64, bottom: f64, sum: i32| {
                if sum != 0 && top < bottom {
                    self.slice
                        .push_resolved(Edge::line(Point::new(x, top), Point::new(x, bottom)), sum);
                }
            };
            let mut top = heights.start;
            while let Some(change) = changes.next_if(|change| change.zone as usize == zone) {
                stack(top, change.y, sum);
                (top, sum) = (change.y, sum + change.step);
            }
            stack(top, heights.end, sum);
        }
    }
}

impl Portion {
    /// An empty portion at the top of an edge.
    fn start(edges: &[Edge], index: u32, direction: i8) -> Self {
        let edge = &edges[index as usize];
        let (top, travel) = (edge.top(), edge.bottom() - edge.top());
        Self {
            top,
            bottom: top,
            last_y: edge.bottom().y,
            slope: travel.x / travel.y,
            edge: index,
            direction,
            is_line: edge.is_line,
            columns: [0; 2],
        }
    }

    fn to_edge(self, edges: &[Edge]) -> Edge {
        if self.is_line {
            return Edge::line(self.top, self.bottom);
        }
        edges[self.edge as usize].between(self.top.y, self.bottom.y)
    }
}

/// Multiples of the golden ratio spread evenly, and fall in step with no pattern in a shape.
fn sample<T>(items: &[T]) -> impl Iterator<Item = &T> + Clone {
    let place =
        move |index: usize| (index as f64 * 0.618_033_988_749_895).fract() * items.len() as f64;
    (0..SAMPLE).filter_map(move |index| items.get(place(index) as usize))
}
