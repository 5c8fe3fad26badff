//! The sweep that finds which stretches of a shape's chains are its true boundary.
//!
//! Summing signed areas is exact only if each edge separates inside from outside. So a line moves
//! down the shape, holding the chains that it meets in order from left to right. The order gives
//! each chain the winding number on its left, and so a weight: `inside(right) - inside(left)`.
//! The order changes only where a chain starts, ends or crosses its neighbour.
//!
//! The weights on a scanline always come from *some* order of its chains. So a near tie that is
//! settled the wrong way misplaces only the sliver between the two, and nothing can leak.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::chains::{Chain, Chains};
use super::crossing::{TIE, first_misorder, starts_right_of};
use super::runs::Run;
use crate::raster::edge::Edge;
use crate::raster::{FRACTION_BITS, Inside, from_fixed, greater, lesser, to_fixed};

/// The most runs in a boundary, which bounds its memory.
pub(super) const MAX_RUNS: usize = 1 << 25;

/// Passing a chain, in a search or along a horizontal edge, is this many times quicker than a swap.
const PASSES_PER_CROSSING: u64 = 8;

/// The sweep gave up: the chains cross more often than it was allowed to follow.
#[derive(Debug)]
pub(super) struct TooManyCrossings;

/// An index into the nodes. The chain with index `i` has node `i + 1`.
type NodeId = u32;

/// The node that closes the list into a ring: left of the first chain, and right of the last.
const RIM: NodeId = 0;

/// The height of an event that never comes.
const NEVER: u32 = u32::MAX;

/// How many pairs of edges two neighbours are compared over before the rest is put off. Without a
/// bound, two long chains would be walked again each time a short one between them ends.
const LOOK_AHEAD: usize = 16;

/// More chains than this that start at one height are inserted from left to right, so that each
/// search is short.
const MANY_STARTS: usize = 16;

/// A chain's place in the sweep.
#[derive(Clone, Copy, Debug)]
struct Node {
    left: NodeId,
    right: NodeId,
    /// The edge that held the sweep line when this node was last looked at.
    edge: u32,
    last_edge: u32,
    min_x: f64,
    max_x: f64,
    direction: i32,
    /// The winding number just right of the chain.
    winding: i32,
    /// The run in progress, with weight 0 while the chain is no boundary.
    weight: i32,
    run_top: u32,
    run_edge: u32,
    /// When this chain and its right neighbour next need attention, and whether to swap then.
    due: u32,
    crosses_when_due: bool,
    is_active: bool,
    /// Whether the left neighbour has changed since the two were compared.
    needs_comparing: bool,
    /// Whether the left neighbour has changed since the winding number was set.
    needs_winding: bool,
}

impl Node {
    const IDLE: Self = Self {
        left: RIM,
        right: RIM,
        edge: 0,
        last_edge: 0,
        min_x: 0.0,
        max_x: 0.0,
        direction: 0,
        winding: 0,
        weight: 0,
        run_top: 0,
        run_edge: 0,
        due: NEVER,
        crosses_when_due: false,
        is_active: false,
        needs_comparing: false,
        needs_winding: false,
    };

    /// The edge that holds the row below `y`, which is above the chain's bottom.
    #[inline]
    fn advance_to(&mut self, y: f64, edges: &[Edge]) -> usize {
        while edges[self.edge as usize].bottom().y <= y {
            self.edge += 1;
        }
        self.edge as usize
    }
}

/// A fixed-point height and a node, ordered by height.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Event(u64);

impl Event {
    const NONE: Self = Self(u64::MAX);

    fn new(y: u32, node: NodeId) -> Self {
        Self(u64::from(y) << 32 | u64::from(node))
    }

    fn y(self) -> u32 {
        (self.0 >> 32) as u32
    }

    fn node(self) -> NodeId {
        self.0 as u32
    }
}

/// Sorts events, which all differ. A few are quicker to rank by counting, which has no branch.
fn sort(events: &mut [Event]) {
    const FEW: usize = 12;
    if events.len() > FEW {
        return events.sort_unstable();
    }
    let mut unsorted = [Event::NONE; FEW];
    unsorted[..events.len()].copy_from_slice(events);
    for &event in &unsorted[..events.len()] {
        events[unsorted.iter().filter(|&&other| other < event).count()] = event;
    }
}

/// The sweep's buffers, kept from one shape to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct SweepLine {
    /// The result.
    pub(super) runs: Vec<Run>,
    nodes: Vec<Node>,
    starts: Vec<Event>,
    ends: Vec<Event>,
    /// Holds stale entries too; an entry counts only if its node is still due then.
    dues: BinaryHeap<Reverse<Event>>,
    to_compare: Vec<NodeId>,
    to_wind: Vec<NodeId>,
    /// For each column of the shape, the last chain that started there: where to begin a search.
    landmarks: Vec<NodeId>,
    /// Chains passed, and not yet counted as crossings.
    passes: u64,
    /// The sweep line, in fixed point and in pixels.
    row: u32,
    y: f64,
}

impl SweepLine {
    /// Replaces `runs` with the boundary of `shape` under `rule`.
    pub(super) fn run(
        &mut self,
        shape: &Chains,
        rule: Inside,
        crossings_allowed: &mut u64,
    ) -> Result<(), TooManyCrossings> {
        let edges = &shape.edges[..];
        let (min_x, columns_per_pixel) = self.reset(shape);
        let (mut next_start, mut next_end) = (0, 0);
        let mut latest = RIM;
        while self.ends[next_end] != Event::NONE {
            let next_due = self.dues.peek().map_or(NEVER, |due| due.0.y());
            self.row = next_due.min(self.starts[next_start].y()).min(self.ends[next_end].y());
            self.y = from_fixed(self.row);
            while self.ends[next_end].y() == self.row {
                self.remove(self.ends[next_end].node());
                next_end += 1;
            }
            let count =
                self.starts[next_start..].iter().take_while(|start| start.y() == self.row).count();
            let x_of = |nodes: &[Node], start: &Event| {
                edges[nodes[start.node() as usize].edge as usize].top().x
            };
            if count > MANY_STARTS {
                let starts = &mut self.starts[next_start..next_start + count];
                starts.sort_unstable_by_key(|start| {
                    (to_fixed(x_of(&self.nodes, start)), start.node())
                });
            }
            for index in next_start..next_start + count {
                let (id, x) = (self.starts[index].node(), x_of(&self.nodes, &self.starts[index]));
                let column = (to_fixed((x - min_x) * columns_per_pixel) >> FRACTION_BITS) as usize;
                let landmark = std::mem::replace(&mut self.landmarks[column], id);
                self.insert(id, if landmark == RIM { latest } else { landmark }, edges);
                latest = id;
            }
            next_start += count;
            self.restore_order(edges, crossings_allowed)?;
            self.restore_windings(edges, rule);
            let spent = std::mem::take(&mut self.passes) / PASSES_PER_CROSSING;
            *crossings_allowed = crossings_allowed.checked_sub(spent).ok_or(TooManyCrossings)?;
            if self.runs.len() > MAX_RUNS {
                return Err(TooManyCrossings);
            }
        }
        Ok(())
    }

    /// Returns the shape's left side, and the landmarks a pixel from there on.
    fn reset(&mut self, shape: &Chains) -> (f64, f64) {
        self.runs.clear();
        self.nodes.clear();
        self.starts.clear();
        self.ends.clear();
        self.dues.clear();
        self.to_compare.clear();
        self.to_wind.clear();
        self.passes = 0;
        self.nodes.push(Node { is_active: true, ..Node::IDLE });
        let (mut left, mut right) = (f64::INFINITY, 0.0);
        for (chain, id) in shape.chains.iter().zip(1..) {
            let Chain { first, last, direction, min_x, max_x, top, bottom, .. } = *chain;
            let node = Node { edge: first, last_edge: last, min_x, max_x, direction, ..Node::IDLE };
            self.nodes.push(node);
            self.starts.push(Event::new(to_fixed(top), id));
            self.ends.push(Event::new(to_fixed(bottom), id));
            (left, right) = (lesser(left, min_x), greater(right, max_x));
        }
        for events in [&mut self.starts, &mut self.ends] {
            sort(events);
            events.push(Event::NONE);
        }
        let columns = (shape.chains.len() / 16).min(32_768);
        self.landmarks.clear();
        self.landmarks.resize(columns + 1, RIM);
        (left, columns as f64 / (right - left + 1.0))
    }

    #[inline]
    fn node(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id as usize]
    }

    /// Makes two chains neighbours, and notes what that leaves to do.
    #[inline]
    fn link(&mut self, left: NodeId, right: NodeId) {
        let node = self.node(left);
        (node.right, node.due) = (right, NEVER);
        let node = &mut self.nodes[right as usize];
        node.left = left;
        if right == RIM {
            return;
        }
        if !std::mem::replace(&mut node.needs_comparing, true) {
            self.to_compare.push(right);
        }
        if !std::mem::replace(&mut node.needs_winding, true) {
            self.to_wind.push(right);
        }
    }

    fn remove(&mut self, id: NodeId) {
        self.end_run(id);
        let node = self.node(id);
        (node.is_active, node.due) = (false, NEVER);
        let (left, right) = (node.left, node.right);
        self.link(left, right);
    }

    fn insert(&mut self, id: NodeId, near: NodeId, edges: &[Edge]) {
        let starting = &edges[self.node(id).edge as usize];
        let (x, y) = (starting.top().x, self.y);
        let goes_after = |node: &mut Node| {
            x > node.max_x
                || (x >= node.min_x && starts_right_of(starting, &edges[node.advance_to(y, edges)]))
        };
        // A chain that has ended still names the neighbour that it had.
        let mut left = near;
        while !self.node(left).is_active {
            left = self.node(left).left;
        }
        let origin = left;
        while left != RIM && !goes_after(self.node(left)) {
            self.passes += 1;
            left = self.node(left).left;
        }
        let mut right = self.node(left).right;
        if left == origin {
            while right != RIM && goes_after(self.node(right)) {
                self.passes += 1;
                (left, right) = (right, self.node(right).right);
            }
        }
        self.node(id).is_active = true;
        self.link(left, id);
        self.link(id, right);
    }

    /// Swaps neighbours until the order holds on the row below the sweep line.
    fn restore_order(
        &mut self,
        edges: &[Edge],
        crossings_allowed: &mut u64,
    ) -> Result<(), TooManyCrossings> {
        loop {
            while let Some(right) = self.to_compare.pop() {
                let node = self.node(right);
                node.needs_comparing = false;
                let left = node.left;
                if node.is_active && left != RIM {
                    self.schedule(left, right, edges);
                }
            }
            let Some(&Reverse(due)) = self.dues.peek().filter(|due| due.0.y() == self.row) else {
                return Ok(());
            };
            self.dues.pop();
            let id = due.node();
            let Node { left, right, due, crosses_when_due, .. } = *self.node(id);
            if due != self.row {
                continue;
            }
            if crosses_when_due {
                *crossings_allowed = crossings_allowed.checked_sub(1).ok_or(TooManyCrossings)?;
                let beyond = self.node(right).right;
                self.link(left, right);
                self.link(right, id);
                self.link(id, beyond);
            } else {
                self.schedule(id, right, edges);
            }
        }
    }

    /// Sets when two neighbours next cross, or need comparing further.
    #[inline]
    fn schedule(&mut self, left: NodeId, right: NodeId, edges: &[Edge]) {
        self.node(left).due = NEVER;
        if self.node(left).max_x <= self.node(right).min_x + TIE {
            return;
        }
        let y = self.y;
        let mut on_left = self.node(left).advance_to(y, edges);
        let mut on_right = self.node(right).advance_to(y, edges);
        let last_left = self.node(left).last_edge as usize;
        let last_right = self.node(right).last_edge as usize;
        let mut pairs_left = LOOK_AHEAD;
        let (due, crosses) = loop {
            let (a, b) = (&edges[on_left], &edges[on_right]);
            if let Some(crossing) = first_misorder(a, b, y) {
                break (crossing, true);
            }
            on_left += usize::from(a.bottom().y <= b.bottom().y);
            on_right += usize::from(b.bottom().y <= a.bottom().y);
            if on_left > last_left || on_right > last_right {
                return;
            }
            pairs_left -= 1;
            if pairs_left == 0 {
                break (lesser(a.bottom().y, b.bottom().y), false);
            }
        };
        let node = self.node(left);
        (node.due, node.crosses_when_due) = (to_fixed(due), crosses);
        self.dues.push(Reverse(Event::new(to_fixed(due), left)));
    }

    /// Carries each change of winding number to the right, as far as it reaches.
    fn restore_windings(&mut self, edges: &[Edge], rule: Inside) {
        let mut changed = std::mem::take(&mut self.to_wind);
        // Any order gives the same windings. But a change that is undone further right would run
        // to the end of the line if its undoing came first.
        if changed.len() > 3 && self.nodes.len() > 64 {
            let (nodes, y) = (&self.nodes, self.y);
            changed.retain(|&id| nodes[id as usize].is_active);
            for &id in &changed {
                self.nodes[id as usize].advance_to(y, edges);
            }
            let x = |id: NodeId| edges[self.nodes[id as usize].edge as usize].chord_x(y);
            changed.sort_unstable_by(|&a, &b| x(a).total_cmp(&x(b)));
        }
        for &id in &changed {
            if self.node(id).is_active && self.node(id).needs_winding {
                self.wind_from(id, edges, rule);
            }
        }
        changed.clear();
        self.to_wind = changed;
    }

    #[inline]
    fn wind_from(&mut self, changed: NodeId, edges: &[Edge], rule: Inside) {
        let mut left = self.node(changed).left;
        while self.node(left).needs_winding {
            left = self.node(left).left;
        }
        let Node { mut winding, right: mut id, .. } = *self.node(left);
        while id != RIM {
            self.passes += 1;
            let node = self.node(id);
            let was_inside = rule.contains(winding);
            winding += node.direction;
            if winding == node.winding && !node.needs_winding {
                break;
            }
            (node.winding, node.needs_winding) = (winding, false);
            let (weight, next) =
                (i32::from(rule.contains(winding)) - i32::from(was_inside), node.right);
            if weight != node.weight {
                self.end_run(id);
                let node = &mut self.nodes[id as usize];
                node.run_edge = node.advance_to(self.y, edges) as u32;
                (node.weight, node.run_top) = (weight, self.row);
            }
            id = next;
        }
    }

    #[inline]
    fn end_run(&mut self, id: NodeId) {
        let Node { weight, run_top, run_edge, .. } = *self.node(id);
        if weight != 0 && run_top < self.row {
            let top = from_fixed(run_top);
            self.runs.push(Run { first_edge: run_edge, top, bottom: self.y, weight });
        }
    }
}
