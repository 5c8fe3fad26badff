//! How the faces of a mesh hang together.
//!
//! Each side of a face is a *half-edge*, which runs from one corner to the next. Its *twin* is the same
//! edge in the face across from it, and runs the other way. On a border it has none.

use std::ops::Range;

use super::MAX_CORNERS;
use crate::{Error, Result};

const NO_TWIN: u32 = u32::MAX;

/// The half-edges of each face lie side by side, in their order round it.
#[derive(Clone, Debug, Default)]
pub(super) struct HalfEdges {
    /// The vertex at which each starts.
    pub(super) origins: Vec<u32>,
    /// The face of each.
    owners: Vec<u32>,
    twins: Vec<u32>,
    /// Where the half-edges of each face end.
    ends: Vec<u32>,
}

impl HalfEdges {
    pub(super) fn push(&mut self, corners: impl IntoIterator<Item = u32>) {
        self.origins.extend(corners);
        self.owners.resize(self.origins.len(), self.ends.len() as u32);
        self.ends.push(self.origins.len() as u32);
    }

    pub(super) fn all(&self) -> Range<usize> {
        0..self.origins.len()
    }

    pub(super) fn faces(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        (0..self.ends.len()).map(|face| self.of_face(face))
    }

    fn of_face(&self, face: usize) -> Range<usize> {
        face.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[face] as usize
    }

    pub(super) fn face(&self, half: usize) -> usize {
        self.owners[half] as usize
    }

    pub(super) fn origin(&self, half: usize) -> usize {
        self.origins[half] as usize
    }

    pub(super) fn next(&self, half: usize) -> usize {
        let face = self.of_face(self.face(half));
        if half + 1 == face.end { face.start } else { half + 1 }
    }

    pub(super) fn previous(&self, half: usize) -> usize {
        let face = self.of_face(self.face(half));
        if half == face.start { face.end - 1 } else { half - 1 }
    }

    pub(super) fn twin(&self, half: usize) -> Option<usize> {
        Some(self.twins[half]).filter(|&twin| twin != NO_TWIN).map(|twin| twin as usize)
    }

    /// For each vertex, the half-edge with which its fan starts: the one on a border, if it has one.
    pub(super) fn fan_starts(&self, vertices: usize) -> Vec<Option<usize>> {
        let mut starts = vec![None; vertices];
        for half in self.all() {
            let start = &mut starts[self.origin(half)];
            if start.is_none() || self.twin(half).is_none() {
                *start = Some(half);
            }
        }
        starts
    }

    /// The half-edges that leave a vertex, from `start` on, counter-clockwise.
    pub(super) fn fan(&self, start: usize) -> impl Iterator<Item = usize> + Clone {
        std::iter::successors(Some(start), move |&half| {
            self.twin(self.previous(half)).filter(|&next| next != start)
        })
    }

    /// Finds the twins. If more than two faces share an edge, returns a half of it and their number.
    pub(super) fn link(&mut self) -> Option<(usize, usize)> {
        let keyed = |half| {
            let (from, to) = (self.origins[half], self.origins[self.next(half)]);
            ([from.min(to), from.max(to)], half as u32)
        };
        let mut sorted: Vec<_> = self.all().map(keyed).collect();
        sorted.sort_unstable();
        self.twins = vec![NO_TWIN; sorted.len()];
        for sharing in sorted.chunk_by(|a, b| a.0 == b.0) {
            match *sharing {
                [_] => {}
                [(_, a), (_, b)] => (self.twins[a as usize], self.twins[b as usize]) = (b, a),
                _ => return Some((sharing[0].1 as usize, sharing.len())),
            }
        }
        None
    }

    /// The half-edges of some faces, if those are a manifold with two sides.
    pub(super) fn checked(
        faces: impl IntoIterator<Item = impl AsRef<[u32]>>,
        vertices: usize,
    ) -> Result<Self> {
        let (mut edges, mut last_face) = (Self::default(), vec![0; vertices]);
        for (number, face) in (1..).zip(faces) {
            let face = face.as_ref();
            if edges.origins.len() + face.len() > MAX_CORNERS {
                return Err(Error::limit(format!(
                    "the mesh is past the limit of {MAX_CORNERS} corners"
                )));
            } else if face.len() < 3 {
                return Err(Error::invalid(format!(
                    "face {number} has {} corners, and needs 3",
                    face.len()
                )));
            }
            for &vertex in face {
                let problem = match last_face
                    .get_mut(vertex as usize)
                    .map(|last| std::mem::replace(last, number))
                {
                    None => format!("but the last is {vertices}"),
                    Some(last) if last == number => "twice".into(),
                    Some(_) => continue,
                };
                return Err(Error::invalid(format!(
                    "face {number} has vertex {} {problem}",
                    u64::from(vertex) + 1
                )));
            }
            edges.push(face.iter().copied());
        }
        if edges.ends.is_empty() {
            return Err(Error::invalid("the mesh has no faces"));
        }
        if let Some((half, count)) = edges.link() {
            return Err(
                edges.fault(half, &format!("is shared by {count} faces, and may have at most 2"))
            );
        }
        edges.orient()?;
        edges.check_fans(vertices).map(|()| edges)
    }

    fn fault(&self, half: usize, problem: &str) -> Error {
        let [from, to] = [half, self.next(half)].map(|own| self.origin(own) + 1);
        Error::invalid(format!(
            "the mesh is not a manifold with two sides: the edge between vertices {} and {} {problem}",
            from.min(to),
            from.max(to)
        ))
    }

    /// Turns faces until twins run against each other.
    fn orient(&mut self) -> Result<()> {
        let mut turns = vec![None; self.ends.len()];
        for first in 0..turns.len() {
            let mut pending = Vec::from_iter(turns[first].is_none().then_some(first));
            turns[first].get_or_insert(false);
            while let Some(face) = pending.pop() {
                for (half, twin) in
                    self.of_face(face).filter_map(|half| Some((half, self.twin(half)?)))
                {
                    let (other, turn) = (
                        self.face(twin),
                        (turns[face] == Some(true)) != (self.origins[half] == self.origins[twin]),
                    );
                    pending.extend(turns[other].is_none().then_some(other));
                    if *turns[other].get_or_insert(turn) != turn {
                        return Err(self.fault(
                            half,
                            "joins the front of the surface to its back, as on a Möbius strip",
                        ));
                    }
                }
            }
        }
        if turns.contains(&Some(true)) {
            for face in (0..turns.len()).filter(|&face| turns[face] == Some(true)) {
                let corners = self.of_face(face);
                self.origins[corners].reverse();
            }
            self.link();
        }
        Ok(())
    }

    /// The faces around a vertex must be one fan, and not several that touch at their tips.
    fn check_fans(&self, vertices: usize) -> Result<()> {
        let mut is_reached = vec![false; self.origins.len()];
        self.fan_starts(vertices)
            .into_iter()
            .flatten()
            .flat_map(|start| self.fan(start))
            .for_each(|half| is_reached[half] = true);
        match is_reached.iter().position(|is_reached| !is_reached) {
            Some(half) => Err(self.fault(
                half,
                &format!("is of faces that touch others only at vertex {}", self.origin(half) + 1),
            )),
            None => Ok(()),
        }
    }
}
