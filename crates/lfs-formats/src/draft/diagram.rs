//! The drawing of a net with several token classes, whose places are split.

use std::collections::BTreeMap;

use lfs_net::{ArcKind, Copies, Diagram, DrawnArc, DrawnNode, Node};

use super::arcs::arc_kinds;
use super::{Draft, Side};

impl Draft<'_> {
    /// Only PIPE has token classes, and it has no subnets, so each transition keeps its index.
    pub(super) fn diagram(&self) -> Option<Diagram> {
        let classes = self.classes.names();
        if classes.len() <= 1 || !self.refined.is_empty() {
            return None;
        }
        let drawn = |nodes: &[Node], each: usize| {
            let copies = |index: usize, node| Some(Copies::new(node, index * each..(index + 1) * each));
            nodes
                .iter()
                .enumerate()
                .map(|(index, node)| DrawnNode::new(node.clone(), copies(index, node), ""))
                .collect()
        };
        // The file's arc is a link for each class.
        let mut arcs: BTreeMap<_, (Vec<String>, Vec<_>)> = BTreeMap::new();
        let mut bends = self.bends.iter().peekable();
        for (index, (link, &ends)) in self.links.iter().zip(self.ends.as_chunks().0).enumerate() {
            let corners = bends.next_if(|(bent, _)| *bent == index);
            let Ok((place, transition, from)) = self.nodes_at(ends, link) else { continue };
            for &kind in arc_kinds(link.kind, from) {
                let (tokens, its_bends) = arcs.entry((transition, place, kind)).or_default();
                if let ([class], 1..) = (&classes[link.class.indices(classes.len())], link.weight) {
                    tokens.push(if link.weight == 1 { class.clone() } else { format!("{}×{class}", link.weight) });
                }
                if let Some((_, corners)) = corners {
                    *its_bends = self.bends_of(corners, (kind == ArcKind::Output) == (from == Side::Place));
                }
            }
        }
        let mut diagram = Diagram::default();
        (diagram.places, diagram.transitions) = (drawn(&self.places, classes.len()), drawn(&self.transitions, 1));
        for ((transition, place, kind), (tokens, bends)) in arcs {
            diagram.arcs.push(DrawnArc::new(kind, place, transition, &tokens.join(", "), bends));
        }
        Some(diagram)
    }
}
