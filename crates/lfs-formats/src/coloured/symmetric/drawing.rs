//! Finds a net's nodes, arcs and declarations, across pages, reference nodes and TAPAAL's components.

use foldhash::HashMap;

use super::caption;
use crate::ReadError;
use crate::coloured::duplicate;
use crate::error::quoted;
use crate::pnml::doubts::refuse_hidden_parts;
use crate::xml::Element;

#[derive(Default)]
pub(super) struct Drawing<'t> {
    pub(super) places: Vec<Drawn<'t>>,
    pub(super) transitions: Vec<Drawn<'t>>,
    /// Each with the number of its component.
    pub(super) arcs: Vec<(usize, Element<'t>)>,
    pub(super) declarations: Vec<Element<'t>>,
    /// The other children of nets and pages.
    pub(super) unknown: Vec<Element<'t>>,
    /// By component and id.
    ends: HashMap<(usize, &'t str), End>,
    references: Vec<(usize, Element<'t>)>,
    /// What TAPAAL's components share, by tag and name: its declaration, and the node once it has been met.
    shared: HashMap<(&'t str, &'t str), (Element<'t>, Option<End>)>,
    pages: u32,
}

pub(super) struct Drawn<'t> {
    pub(super) element: Element<'t>,
    /// For a shared node, its declaration and its other appearances.
    others: Vec<Element<'t>>,
    pub(super) id: String,
    pub(super) name: String,
    /// The name or else the id, as in the file.
    pub(super) plain_name: &'t str,
    pub(super) page: u32,
}

#[derive(Clone, Copy)]
pub(super) enum End {
    Place(usize),
    Transition(usize),
}

/// A `<net>` that is being read.
#[derive(Clone, Copy)]
struct Component<'t> {
    number: usize,
    /// What its own nodes' names start with, if there are other components.
    prefix: Option<&'t str>,
}

impl<'t> Drawn<'t> {
    pub(super) fn elements(&self) -> impl Iterator<Item = Element<'t>> {
        std::iter::once(self.element).chain(self.others.iter().copied())
    }
}

impl<'t> Drawing<'t> {
    pub(super) fn collect(root: Element<'t>, nets: &[Element<'t>]) -> Result<Self, ReadError> {
        let mut drawing = Self { declarations: root.children_named("declaration").collect(), ..Self::default() };
        for element in root.children() {
            if let Some(tag) = element.name().strip_prefix("shared-") {
                drawing.shared.insert((tag, element.required("name")?), (element, None));
            }
        }
        for (number, &net) in nets.iter().enumerate() {
            let prefix = net.attribute("id").filter(|_| nets.len() > 1);
            drawing.walk(net, Component { number, prefix })?;
        }
        drawing.resolve_references()?;
        Ok(drawing)
    }

    /// Recurses once for each level of pages, which the XML parser limits.
    fn walk(&mut self, page: Element<'t>, component: Component<'t>) -> Result<(), ReadError> {
        let number = self.pages;
        self.pages += u32::from(page.children().any(|child| matches!(child.name(), "place" | "transition")));
        for child in page.children() {
            match child.name() {
                "page" => self.walk(child, component)?,
                "place" | "transition" => self.add_node(child, component, number)?,
                "referencePlace" | "referenceTransition" => self.references.push((component.number, child)),
                "arc" | "inputArc" | "outputArc" | "inhibitorArc" => self.arcs.push((component.number, child)),
                "declaration" => self.declarations.push(child),
                name if child.attribute("source").is_some() => {
                    return Err(child.error("unsupported-arc", format!("a coloured net cannot have a <{name}>")));
                }
                "name" | "graphics" | "toolspecific" => {}
                _ => {
                    refuse_hidden_parts(child)?;
                    self.unknown.push(child);
                }
            }
        }
        Ok(())
    }

    fn add_node(&mut self, element: Element<'t>, component: Component<'t>, page: u32) -> Result<(), ReadError> {
        let id = element.required("id")?;
        let name = caption(element, "name").or(element.attribute("name"));
        let plain_name = name.unwrap_or(id);
        let shared = self.shared.get_mut(&(element.name(), plain_name));
        let (nodes, end): (_, fn(usize) -> End) = match element.name() {
            "place" => (&mut self.places, End::Place),
            _ => (&mut self.transitions, End::Transition),
        };
        let end = if let Some((_, Some(known @ (End::Place(index) | End::Transition(index))))) = shared.as_deref() {
            nodes[*index].others.push(element);
            *known
        } else {
            let prefix = component.prefix.filter(|_| shared.is_none());
            let full = |text: &str| prefix.map_or_else(|| text.to_owned(), |prefix| format!("{prefix}.{text}"));
            let (end, others) = (end(nodes.len()), shared.iter().map(|(declaration, _)| *declaration).collect());
            nodes.push(Drawn { element, others, id: full(id), name: full(plain_name), plain_name, page });
            if let Some((_, met)) = shared {
                *met = Some(end);
            }
            end
        };
        self.ends.insert((component.number, id), end).map_or(Ok(()), |_| Err(duplicate(element, id)))
    }

    fn resolve_references(&mut self) -> Result<(), ReadError> {
        let mut open = HashMap::default();
        for &(component, reference) in &self.references {
            let key = (component, reference.required("id")?);
            if self.ends.contains_key(&key) || open.insert(key, reference).is_some() {
                return Err(duplicate(reference, key.1));
            }
        }
        for &(component, first) in &self.references {
            let (mut chain, mut id) = (Vec::new(), first.required("id")?);
            while let Some(reference) = open.remove(&(component, id)) {
                chain.push((id, reference));
                id = reference.required("ref")?;
            }
            let Some(&(_, last)) = chain.last() else { continue };
            if chain.iter().any(|(seen, _)| *seen == id) {
                return Err(last.error("cyclic-reference", "reference nodes refer to each other in a circle"));
            }
            let end = self.end(component, last, "ref")?;
            for (id, reference) in chain {
                if matches!(end, End::Place(_)) != (reference.name() == "referencePlace") {
                    return Err(reference.error("bad-reference", "this refers to a node of the other kind"));
                }
                self.ends.insert((component, id), end);
            }
        }
        Ok(())
    }

    /// The node that an attribute of `element` names.
    pub(super) fn end(&self, component: usize, element: Element<'t>, attribute: &str) -> Result<End, ReadError> {
        let id = element.required(attribute)?;
        let unknown = || {
            let code = if attribute == "ref" { "bad-reference" } else { "dangling-arc" };
            ReadError::new(code, format!("no node has the id {}", quoted(id))).at(element.attribute_span(attribute))
        };
        self.ends.get(&(component, id)).copied().ok_or_else(unknown)
    }
}
