//! Names that tell nodes apart, since the editor never shows its ids.

use foldhash::{HashMap, HashSet};

use super::caption;
use super::hierarchy::{Hierarchy, Member};
use crate::xml::Element;

pub(super) struct Names {
    /// A distinct name for each page instance.
    instances: Vec<String>,
    /// The names, each with its kind of node, that occur in more than one instance.
    widespread: HashSet<(bool, String)>,
}

impl Names {
    pub(super) fn new(hierarchy: &Hierarchy<'_>, members: &[Member<'_>]) -> Self {
        let leaders = members.iter().enumerate().filter(|(number, member)| member.leader == *number);
        let mut nodes: Vec<_> = leaders.map(|(_, member)| (member.element, member.instance)).collect();
        let (mut instances, mut uses) = (Vec::new(), HashMap::<_, usize>::default());
        for (number, instance) in hierarchy.instances.iter().enumerate() {
            let page = &hierarchy.pages[instance.page];
            let transitions = page.element.children_named("trans").filter(|it| it.child("subst").is_none());
            nodes.extend(transitions.map(|transition| (transition, number)));
            let name = one_line(instance.name().unwrap_or(page.name));
            let count = uses.entry(name.clone()).or_default();
            *count += 1;
            instances.push(if *count == 1 { name } else { format!("{name}.{count}") });
        }
        let (mut homes, mut widespread) = (HashMap::default(), HashSet::default());
        for (node, instance) in nodes {
            if *homes.entry(key(node)).or_insert(instance) != instance {
                widespread.insert(key(node));
            }
        }
        Self { instances, widespread }
    }

    pub(super) fn instances(&self) -> &[String] {
        &self.instances
    }

    /// The node's name on one line, as `Instance.Name` if other instances have the name too.
    pub(super) fn of(&self, node: Element<'_>, instance: usize) -> String {
        let key = key(node);
        if key.1.is_empty() || !self.widespread.contains(&key) {
            return key.1;
        }
        format!("{}.{}", self.instances[instance], key.1)
    }
}

fn key(node: Element<'_>) -> (bool, String) {
    (node.name() == "place", one_line(caption(node)))
}

pub(super) fn one_line(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}
