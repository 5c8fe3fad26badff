//! The colour at a point of one pixel, given which shapes it is inside.

use std::ops::Range;

/// Premultiplied, from 0 to 1.
pub(super) type Rgba = [f32; 4];

#[inline]
pub(super) fn over(front: Rgba, back: Rgba) -> Rgba {
    std::array::from_fn(|channel| front[channel] + (1.0 - front[3]) * back[channel])
}

/// One shape in one pixel.
#[derive(Clone, Debug)]
pub(super) struct Mark {
    /// There are none if it has all of the pixel.
    pub(super) cuts: Range<u32>,
    /// `None` for a clip, which applies to the next mark that has a colour.
    pub(super) color: Option<Rgba>,
    /// Its index among the [`Layer`]s. The first of those is the picture itself.
    pub(super) layer: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Layer {
    pub(super) parent: u32,
    pub(super) opacity: f32,
}

/// The marks of a pixel, as seen by a point that moves through it.
pub(super) trait Stack {
    /// The point goes into a mark or out of it.
    fn cross(&mut self, mark: usize);

    fn color(&self) -> Rgba;

    /// Undoes some crossings, which are all that there were.
    fn leave(&mut self, marks: impl Iterator<Item = usize>);
}

/// Up to 64 marks with no layers, as bits.
#[derive(Clone, Debug, Default)]
pub(super) struct ShortStack {
    /// Each mark's colour, and the marks that must all hold a point for that to show.
    paints: Vec<(Rgba, u64)>,
    painted: u64,
    whole: u64,
    inside: u64,
}

impl ShortStack {
    /// Takes marks from the back, and returns whether it could.
    pub(super) fn set(&mut self, marks: &[Mark]) -> bool {
        if marks.len() > 64 || marks.iter().any(|mark| mark.layer != 0) {
            return false;
        }
        self.paints.clear();
        let mut needed = 0;
        (self.painted, self.whole) = (0, 0);
        for (index, mark) in marks.iter().enumerate() {
            needed |= 1 << index;
            self.whole |= u64::from(mark.cuts.is_empty()) << index;
            self.painted |= u64::from(mark.color.is_some()) << index;
            self.paints.push(
                mark.color.map_or(([0.0; 4], 0), |color| (color, std::mem::take(&mut needed))),
            );
        }
        self.inside = self.whole;
        true
    }
}

impl Stack for ShortStack {
    #[inline]
    fn cross(&mut self, mark: usize) {
        self.inside ^= 1 << mark;
    }

    #[inline]
    fn color(&self) -> Rgba {
        let (mut sum, mut behind) = ([0.0; 4], self.inside & self.painted);
        while behind != 0 && sum[3] < 1.0 {
            let (color, needed) = self.paints[behind.ilog2() as usize];
            behind ^= 1 << behind.ilog2();
            if needed & !self.inside == 0 {
                sum = over(sum, color);
            }
        }
        sum
    }

    #[inline]
    fn leave(&mut self, _: impl Iterator<Item = usize>) {
        self.inside = self.whole;
    }
}

/// Any number of marks, as a balanced tree for each layer. A crossing changes one path to the root.
#[derive(Clone, Debug, Default)]
pub(super) struct TallStack {
    /// The first is always clear, and the last is the root.
    nodes: Vec<Node>,
    /// For each mark: the leaf that it counts for, and whether it holds the point.
    marks: Vec<(usize, bool)>,
    /// Each leaf's colour, and how many of its marks do not hold the point. A leaf's node is one further on.
    leaves: Vec<(Rgba, u32)>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    color: Rgba,
    /// The front and the back.
    children: [usize; 2],
    opacity: f32,
    /// 0 for the root.
    parent: usize,
}

impl TallStack {
    pub(super) fn set(&mut self, marks: &[Mark], layers: &[Layer]) {
        self.marks.clear();
        self.leaves.clear();
        let (mut outside, mut items) = (0, Vec::new());
        for mark in marks {
            self.marks.push((self.leaves.len(), mark.cuts.is_empty()));
            outside += u32::from(!mark.cuts.is_empty());
            if let Some(color) = mark.color {
                self.leaves.push((color, std::mem::take(&mut outside)));
                items.push((self.leaves.len(), mark.layer));
            }
        }
        let leaf = |&(color, outside): &(Rgba, u32)| Node {
            color: if outside == 0 { color } else { [0.0; 4] },
            ..Node::default()
        };
        self.nodes.clear();
        self.nodes.extend([Node::default()].into_iter().chain(self.leaves.iter().map(leaf)));
        self.add_layer(&items, 0, layers);
    }

    /// Adds the tree of a layer, given the node and the innermost layer of each of its leaves.
    fn add_layer(&mut self, items: &[(usize, u32)], layer: u32, layers: &[Layer]) -> usize {
        // The layer right within this one that holds an item, or else this one.
        let branch = |&(_, mut own): &(usize, u32)| {
            while own != layer && layers[own as usize].parent != layer {
                own = layers[own as usize].parent;
            }
            own
        };
        let parts = items.chunk_by(|a, b| branch(a) == branch(b) && branch(a) != layer);
        let parts: Vec<_> = parts
            .map(|part| {
                if branch(&part[0]) == layer {
                    part[0].0
                } else {
                    self.add_layer(part, branch(&part[0]), layers)
                }
            })
            .collect();
        let content = self.add_balanced(&parts);
        self.add([content, 0], layers[layer as usize].opacity)
    }

    fn add_balanced(&mut self, parts: &[usize]) -> usize {
        let (back, front) = parts.split_at(parts.len() / 2);
        if back.is_empty() {
            return front.first().copied().unwrap_or(0);
        }
        let children = [self.add_balanced(front), self.add_balanced(back)];
        self.add(children, 1.0)
    }

    fn add(&mut self, children: [usize; 2], opacity: f32) -> usize {
        let index = self.nodes.len();
        children.into_iter().for_each(|child| self.nodes[child].parent = index);
        self.nodes.push(Node { children, opacity, ..Node::default() });
        self.refresh(index);
        index
    }

    #[inline]
    fn refresh(&mut self, index: usize) {
        let Node { children: [front, back], opacity, .. } = self.nodes[index];
        self.nodes[index].color =
            over(self.nodes[front].color, self.nodes[back].color).map(|channel| channel * opacity);
    }
}

impl Stack for TallStack {
    fn cross(&mut self, mark: usize) {
        let (leaf, is_inside) = &mut self.marks[mark];
        let ((color, outside), mut node) = (&mut self.leaves[*leaf], *leaf + 1);
        *is_inside = !*is_inside;
        *outside = if *is_inside { *outside - 1 } else { *outside + 1 };
        self.nodes[node].color = if *outside == 0 { *color } else { [0.0; 4] };
        while self.nodes[node].parent != 0 {
            node = self.nodes[node].parent;
            self.refresh(node);
        }
    }

    fn color(&self) -> Rgba {
        self.nodes.last().map_or([0.0; 4], |root| root.color)
    }

    fn leave(&mut self, marks: impl Iterator<Item = usize>) {
        for mark in marks {
            if self.marks[mark].1 {
                self.cross(mark);
            }
        }
    }
}
