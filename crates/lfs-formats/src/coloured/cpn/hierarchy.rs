//! Pages and their instances, and the places that ports and fusion sets make one.

use foldhash::{HashMap, HashSet};

use super::caption;
use super::spot::Spot;
use crate::coloured::fault::Fault;
use crate::coloured::{RAISE_THE_LIMIT, duplicate};
use crate::error::quoted;
use crate::xml::Element;
use crate::{ReadError, ReadOptions};

pub(super) struct Hierarchy<'t> {
    pub(super) pages: Vec<Page<'t>>,
    /// Each comes after the one that it is part of.
    pub(super) instances: Vec<Instance<'t>>,
    /// Those of all pages and nodes.
    pub(super) ids: HashSet<&'t str>,
}

pub(super) struct Page<'t> {
    pub(super) element: Element<'t>,
    pub(super) name: &'t str,
    pub(super) places: Vec<Element<'t>>,
    place_ranks: HashMap<&'t str, usize>,
    /// The transitions that stand for a page, each with that page.
    substitutions: Vec<(Element<'t>, usize)>,
}

pub(super) struct Instance<'t> {
    pub(super) page: usize,
    /// The instance and the transition in it that this one replaces.
    parent: Option<(usize, Element<'t>)>,
    /// The places of all instances are numbered through. This is the number of its first.
    pub(super) first_place: usize,
}

/// A place of an instance.
pub(super) struct Member<'t> {
    pub(super) element: Element<'t>,
    page: &'t str,
    pub(super) instance: usize,
    /// The lowest number among the places that it is one with.
    pub(super) leader: usize,
    /// Whether it is a port with a socket, whose marking holds in place of its own.
    pub(super) has_socket: bool,
}

impl Member<'_> {
    pub(super) fn spot(&self) -> Spot {
        Spot::node(self.element, self.page)
    }
}

impl<'t> Page<'t> {
    fn new(element: Element<'t>, numbers: &HashMap<&str, usize>) -> Result<Self, ReadError> {
        let places: Vec<_> = element.children_named("place").collect();
        let place_ranks = places.iter().zip(0..).map(|(place, rank)| Ok((place.required("id")?, rank)));
        let place_ranks = place_ranks.collect::<Result<_, ReadError>>()?;
        let name = element.child("pageattr").and_then(|it| it.attribute("name")).unwrap_or_default();
        let mut substitutions = Vec::new();
        for transition in element.children_named("trans") {
            if let Some(subst) = transition.child("subst") {
                let id = subst.required("subpage")?;
                let unknown = || broken(transition, name, "the page that it stands for is missing");
                substitutions.push((transition, *numbers.get(id).ok_or_else(unknown)?));
            }
        }
        Ok(Self { element, name, places, place_ranks, substitutions })
    }

    /// The rank on this page of the place with an id.
    pub(super) fn rank(&self, id: &str) -> Option<usize> {
        self.place_ranks.get(id).copied()
    }

    /// The work and room that one instance takes, counted in nodes.
    fn weight(&self) -> u64 {
        let weights = self.element.children().map(|part| {
            let texts = part.children().map(|label| label.text().len() + caption(label).len()).sum::<usize>();
            u64::from(matches!(part.name(), "place" | "trans")) * 16 + 4 + texts as u64
        });
        1 + weights.sum::<u64>() / 32
    }
}

impl<'t> Instance<'t> {
    /// The name of the transition that it replaces, if there is one.
    pub(super) fn name(&self) -> Option<&'t str> {
        self.parent.map(|(_, transition)| caption(transition)).filter(|name| !name.is_empty())
    }
}

impl<'t> Hierarchy<'t> {
    pub(super) fn new(cpnet: Element<'t>, options: &ReadOptions) -> Result<Self, ReadError> {
        let (mut numbers, mut ids) = (HashMap::default(), HashSet::default());
        for (number, page) in cpnet.children_named("page").enumerate() {
            numbers.insert(page.required("id")?, number);
            for element in page.children().filter(|child| matches!(child.name(), "place" | "trans")).chain([page]) {
                let id = element.required("id")?;
                if !ids.insert(id) {
                    return Err(duplicate(element, id));
                }
            }
        }
        let pages = cpnet.children_named("page").map(|page| Page::new(page, &numbers));
        let pages = pages.collect::<Result<Vec<_>, _>>()?;
        let tops = top_pages(&pages, options.limits.unfolding)?;

        let mut pending: Vec<_> = tops.into_iter().rev().map(|page| (page, None)).collect();
        let (mut instances, mut first_place) = (Vec::new(), 0);
        while let Some((page, parent)) = pending.pop() {
            let parts = pages[page].substitutions.iter().rev();
            pending.extend(parts.map(|&(transition, subpage)| (subpage, Some((instances.len(), transition)))));
            instances.push(Instance { page, parent, first_place });
            first_place += pages[page].places.len();
        }
        Ok(Self { pages, instances, ids })
    }

    /// The places of all instances, by their numbers.
    pub(super) fn merge_places(&self, cpnet: Element<'t>) -> Result<Vec<Member<'t>>, ReadError> {
        let fusion_sets = self.fusion_sets(cpnet)?;
        let (mut members, mut first_of_set) = (Vec::new(), HashMap::default());
        for (number, instance) in self.instances.iter().enumerate() {
            let page = &self.pages[instance.page];
            for &element in &page.places {
                let own = members.len();
                members.push(Member { element, page: page.name, instance: number, leader: own, has_socket: false });
                if let Some(set) = fusion_sets.get(element.required("id")?) {
                    unite(&mut members, own, *first_of_set.entry(set).or_insert(own));
                }
            }
            let Some((parent, transition)) = instance.parent else { continue };
            let (parent, outer) = (&self.instances[parent], &self.pages[self.instances[parent].page]);
            let fault = |message| broken(transition, outer.name, message);
            for (port, socket) in
                assignments(transition).ok_or_else(|| fault("ports and sockets must come in pairs"))?
            {
                let port =
                    instance.first_place + page.rank(port).ok_or_else(|| fault("one of its ports is missing"))?;
                let socket = outer.rank(socket).ok_or_else(|| fault("one of its sockets is missing"))?;
                let socket = parent.first_place + socket;
                members[port].has_socket = true;
                unite(&mut members, port, socket);
            }
        }
        for number in 0..members.len() {
            members[number].leader = leader(&mut members, number);
        }
        Ok(members)
    }

    /// The name of the fusion set of each place that is in one. CPN IDE may say it only at the place.
    fn fusion_sets(&self, cpnet: Element<'t>) -> Result<HashMap<&'t str, &'t str>, ReadError> {
        let mut sets = HashMap::default();
        for place in self.pages.iter().flat_map(|page| &page.places) {
            if let Some(name) = place.child("fusioninfo").and_then(|info| info.attribute("name")) {
                sets.insert(place.required("id")?, name);
            }
        }
        for fusion in cpnet.children_named("fusion") {
            let name = fusion.attribute("name").map_or_else(|| fusion.required("id"), Ok)?;
            for member in fusion.children_named("fusion_elm") {
                sets.insert(member.required("idref")?, name);
            }
        }
        Ok(sets)
    }
}

/// The pages that no transition stands for. Refuses a hierarchy with a circle, or one that multiplies past the limit.
fn top_pages(pages: &[Page<'_>], limit: u64) -> Result<Vec<usize>, ReadError> {
    let mut uses = vec![0usize; pages.len()];
    pages.iter().flat_map(|page| &page.substitutions).for_each(|&(_, subpage)| uses[subpage] += 1);
    let tops: Vec<_> = (0..pages.len()).filter(|&page| uses[page] == 0).collect();
    let mut instances: Vec<_> = uses.iter().map(|&uses| u64::from(uses == 0)).collect();
    let (mut ready, mut copied) = (tops.clone(), 0u64);
    while let Some(page) = ready.pop() {
        copied = copied.saturating_add((instances[page] - 1).saturating_mul(pages[page].weight()));
        for &(_, subpage) in &pages[page].substitutions {
            instances[subpage] = instances[subpage].saturating_add(instances[page]);
            uses[subpage] -= 1;
            ready.extend((uses[subpage] == 0).then_some(subpage));
        }
    }
    if let Some((page, _)) = pages.iter().zip(&uses).find(|(_, uses)| **uses > 0) {
        let message = format!("the pages that lead to {} contain each other in a circle", quoted(page.name));
        return Err(page.element.error("cyclic-reference", message).without_markup());
    }
    match pages.iter().zip(instances).max_by_key(|(_, instances)| *instances) {
        Some((page, instances)) if copied > limit.max(10_000) => {
            let message =
                format!("page {} has {instances} instances, too many for the limit of {limit}", quoted(page.name));
            Err(page.element.error("unfolding-too-large", message).with_hint(RAISE_THE_LIMIT).without_markup())
        }
        _ => Ok(tops),
    }
}

/// The pairs in `portsock="(port,socket)(port,socket)"`.
fn assignments(transition: Element<'_>) -> Option<Vec<(&str, &str)>> {
    let pairs = transition.child("subst")?.attribute("portsock").unwrap_or_default().split(['(', ')']);
    let pairs = pairs.filter(|pair| !pair.trim().is_empty());
    pairs.map(|pair| pair.split_once(',').map(|(a, b)| (a.trim(), b.trim()))).collect()
}

/// An error in a substitution transition.
fn broken(transition: Element<'_>, page: &str, message: &str) -> ReadError {
    Spot::node(transition, page).refuse(Fault::new(message).with_code("bad-reference"))
}

fn unite(members: &mut [Member<'_>], a: usize, b: usize) {
    let (a, b) = (leader(members, a), leader(members, b));
    members[a.max(b)].leader = a.min(b);
}

fn leader(members: &mut [Member<'_>], mut member: usize) -> usize {
    while members[member].leader != member {
        members[member].leader = members[members[member].leader].leader;
        member = members[member].leader;
    }
    member
}
