//! Symmetric nets (ISO/IEC 15909-2), as the Model Checking Contest, GreatSPN, ePNK and TAPAAL write them.

mod declarations;
mod drawing;
mod left_out;
mod terms;

use lfs_net::{ArcKind, Diagram, DrawnArc, DrawnNode, Net, Node, Point};
use lfs_unfold::{ColourSet, ColouredPlace, ColouredTransition, SetId, Site, Term};

use super::{Draft, Label, point};
use crate::coloured::fault::Fault;
use crate::draft::LinkKind;
use crate::error::quoted;
use crate::notes::Notes;
use crate::pnml::pipe::CENTRE_OFFSET;
use crate::pnml::{arcs, kinds};
use crate::xml::Element;
use crate::{Dialect, ReadError, ReadOptions};
use declarations::Declarations;
use drawing::{Drawing, Drawn, End};

/// Reads coloured PNML. `nets` holds the chosen `<net>` of `root`, or all active components of a TAPAAL file.
pub(crate) fn read_symmetric(
    root: Element<'_>,
    nets: &[Element<'_>],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Net, ReadError> {
    let drawing = Drawing::collect(root, nets)?;
    let name = nets.first().and_then(|&net| caption(net, "name").or(net.attribute("id")));
    let mut draft = Draft::new(name.unwrap_or_default());
    let declarations = Declarations::new(&drawing.declarations, &mut draft.net);
    let mut reader = Reader { root, draft, declarations, places: Vec::new(), transitions: Vec::new() };
    for place in &drawing.places {
        options.budget.check()?;
        reader.add_place(place)?;
        left_out::mention(place.element, &place.name, false, notes)?;
    }
    for transition in &drawing.transitions {
        options.budget.check()?;
        reader.add_transition(transition)?;
        transition.elements().try_for_each(|element| left_out::mention(element, &transition.name, false, notes))?;
    }
    let mut diagram = Diagram::default();
    for &(component, arc) in &drawing.arcs {
        options.budget.check()?;
        let (place, transition, is_input) =
            match (drawing.end(component, arc, "source")?, drawing.end(component, arc, "target")?) {
                (End::Place(place), End::Transition(transition)) => (place, transition, true),
                (End::Transition(transition), End::Place(place)) => (place, transition, false),
                _ => return Err(arc.error("bad-arc", "an arc must join a place and a transition")),
            };
        let kind = arc_kind(arc, is_input)?;
        reader.add_arc(arc, place, transition, kind)?;
        let inscription = caption(arc, "hlinscription").or(arc.attribute("weight")).or(caption(arc, "inscription"));
        diagram.arcs.push(DrawnArc::new(kind, place, transition, inscription.unwrap_or_default(), bends(arc)));
        left_out::mention(arc, &drawing.transitions[transition].name, kind != ArcKind::Inhibitor, notes)?;
    }
    drawing.unknown.iter().for_each(|&element| left_out::mention_object(element, notes));
    let mut unfolding = reader.draft.unfold(options, notes)?;
    let drawn = |nodes: &[Drawn], copies: Vec<_>, label| {
        let text = |it: &Drawn<'_>| it.elements().find_map(|it| caption(it, label)).unwrap_or_default().to_owned();
        nodes.iter().zip(copies).map(|(it, copies)| DrawnNode::new(node(it), Some(copies), &text(it))).collect()
    };
    diagram.places = drawn(&drawing.places, unfolding.places, "type");
    diagram.transitions = drawn(&drawing.transitions, unfolding.transitions, "condition");
    unfolding.net.set_diagram(diagram);
    Ok(unfolding.net)
}

struct Reader<'t> {
    root: Element<'t>,
    draft: Draft<'t>,
    declarations: Declarations<'t>,
    places: Vec<(ColouredPlace, SetId)>,
    transitions: Vec<ColouredTransition>,
}

impl<'t> Reader<'t> {
    fn add_place(&mut self, drawn: &Drawn<'t>) -> Result<(), ReadError> {
        let part = |name| drawn.elements().find_map(|element| element.child(name));
        refuse_repeats(drawn.element, &["type", "hlinitialMarking", "initialMarking"])?;
        let own = Label { role: "place", text: drawn.plain_name, span: drawn.element.span() };
        let sort = part("type").map(structure).transpose().map_err(|error| own.refuse(error))?.flatten();
        let set = match sort {
            Some(sort) => self.declarations.sort(sort, &mut self.draft.net).map_err(|error| own.refuse(error))?,
            None => self.declarations.dot,
        };
        let (marking, label) = match self.label(part("hlinitialMarking"), "marking", Some(set))? {
            Some((term, label)) => (Some(term), label),
            None => match self.number(drawn.element, "initialMarking", "initialMarking")? {
                None | Some(0) => (None, own.clone()),
                Some(count) => (Some(self.plain_tokens(count, set, drawn.element)?), own.clone()),
            },
        };
        let place = self.draft.net.add_place(node(drawn), set, marking);
        self.draft.labels.extend([(Site::Colours(place), own), (Site::Marking(place), label)]);
        self.places.push((place, set));
        Ok(())
    }

    fn add_transition(&mut self, drawn: &Drawn<'t>) -> Result<(), ReadError> {
        let mut guards = Vec::new();
        for condition in drawn.elements().flat_map(|element| element.children_named("condition")) {
            guards.extend(self.label(Some(condition), "guard", None)?);
        }
        let (terms, labels): (Vec<_>, Vec<_>) = guards.into_iter().unzip();
        let transition = self.draft.net.add_transition(node(drawn), Some(Term::And(terms)));
        let own = Label { role: "transition", text: drawn.plain_name, span: drawn.element.span() };
        self.draft.labels.insert(Site::Transition(transition), own);
        self.draft.labels.extend(labels.into_iter().next().map(|label| (Site::Guard(transition), label)));
        self.transitions.push(transition);
        Ok(())
    }

    fn add_arc(&mut self, arc: Element<'t>, place: usize, transition: usize, kind: ArcKind) -> Result<(), ReadError> {
        refuse_repeats(arc, &["hlinscription", "inscription"])?;
        let ((place, set), transition) = (self.places[place], self.transitions[transition]);
        if kind == ArcKind::Inhibitor {
            // TAPAAL gives an inhibitor a plain weight, which counts the tokens of all colours.
            let plain = self.number(arc, "weight", "inscription")?;
            if let Some(weight) = plain.or(arc.child("hlinscription").is_none().then_some(1)) {
                self.draft.net.add_total_inhibitor(place, transition, weight.unsigned_abs());
                return Ok(());
            }
        }
        let (tokens, label) = match self.label(arc.child("hlinscription"), "inscription", Some(set))? {
            Some(inscription) => inscription,
            None => {
                let weight = self.number(arc, "weight", "inscription")?.unwrap_or(1);
                (self.plain_tokens(weight, set, arc)?, Label { role: "arc", text: "", span: arc.span() })
            }
        };
        let added = self.draft.net.add_arc(kind, place, transition, tokens);
        self.draft.net.set_bends(added, bends(arc));
        self.draft.labels.insert(Site::Arc(added), label);
        Ok(())
    }

    /// The term of a high-level label, unless it is missing or blank.
    fn label(
        &mut self,
        element: Option<Element<'t>>,
        role: &'static str,
        sort: Option<SetId>,
    ) -> Result<Option<(Term, Label<'t>)>, ReadError> {
        let Some(element) = element else { return Ok(None) };
        let label = Label { role, text: element.child("text").map_or("", Element::text), span: element.span() };
        let term = structure(element)
            .and_then(|found| found.map(|term| self.declarations.term(term, sort, &mut self.draft.net)).transpose());
        Ok(term.map_err(|error| label.refuse(error))?.map(|typed| (typed.term, label)))
    }

    /// A number without a colour, in an attribute or in a label. It may name one of TAPAAL's constants.
    fn number(&self, element: Element<'t>, attribute: &str, label: &str) -> Result<Option<i64>, ReadError> {
        let Some(text) = element.attribute(attribute).or(caption(element, label)) else { return Ok(None) };
        let constant = self.root.children_named("constant").find(|it| it.attribute("name") == Some(text));
        let digits = constant.and_then(|constant| constant.attribute("value")).unwrap_or(text);
        let bad = || element.error("bad-number", format!("{} is not a number of tokens", quoted(text)));
        digits.trim().parse().ok().filter(|count| *count >= 0).map(Some).ok_or_else(bad)
    }

    fn plain_tokens(&self, count: i64, set: SetId, element: Element<'t>) -> Result<Term, ReadError> {
        if matches!(self.draft.net.set(set), ColourSet::Unit) {
            return Ok(Term::Int(count));
        }
        Err(element.error("bad-inscription", format!("this <{}> does not say which colours it means", element.name())))
    }
}

fn refuse_repeats(element: Element<'_>, labels: &[&str]) -> Result<(), ReadError> {
    let Some(second) = labels.iter().find_map(|label| element.children_named(label).nth(1)) else { return Ok(()) };
    let error = second.error("duplicate-label", format!("<{}> is given twice", second.name()));
    Err(error.with_hint("remove one of the two"))
}

/// What a label means. Its text is only a caption, but one without a structure must not pass for no label at all.
fn structure(label: Element<'_>) -> Result<Option<Element<'_>>, Fault> {
    if let Some(second) = label.children_named("structure").flat_map(Element::children).nth(1) {
        return Err(Fault::of(second, "it has more than one term").with_hint("join the terms with <add>"));
    }
    match (label.child("structure").and_then(|structure| structure.children().next()), label.child("text")) {
        (None, Some(text)) if !matches!((label.name(), text.text()), (_, "") | ("condition", "true")) => {
            let error = Fault::of(text, "it has a text but no <structure>");
            Err(error.with_hint("let the editor check the net's syntax, and save it again"))
        }
        (found, _) => Ok(found),
    }
}

/// The text of a label such as `<name>`, if there is any.
fn caption<'t>(element: Element<'t>, label: &str) -> Option<&'t str> {
    let label = element.child(label)?;
    Some(label.child("text").or(label.child("value")).unwrap_or(label).text()).filter(|text| !text.is_empty())
}

fn arc_kind(arc: Element<'_>, is_input: bool) -> Result<ArcKind, ReadError> {
    match (kinds::of_arc(arc, Dialect::SymmetricNet)?, is_input) {
        (LinkKind::Flow, true) => Ok(ArcKind::Input),
        (LinkKind::Flow, false) => Ok(ArcKind::Output),
        (LinkKind::Inhibitor, true) => Ok(ArcKind::Inhibitor),
        (LinkKind::Inhibitor, false) => Err(arc.error("bad-arc", "an inhibitor arc must start at a place")),
        _ => Err(arc.error("unsupported-arc", "a coloured net cannot have read arcs or two-way arcs")),
    }
}

fn node(drawn: &Drawn<'_>) -> Node {
    let standard = drawn.element.descend(&["graphics", "position"]).and_then(|position| point(position, "x", "y"));
    let position = standard.or(point(drawn.element, "positionX", "positionY"));
    Node::new(&drawn.id).named(&drawn.name).on_page(drawn.page).at(position)
}

fn bends(arc: Element<'_>) -> Vec<Point> {
    // TAPAAL gives the upper left corner of a node, so its arcs move along.
    let offset = if arc.child("arcpath").is_some() { CENTRE_OFFSET } else { 0.0 };
    arcs::bends(arc).into_iter().map(|Point { x, y }| Point { x: x - offset, y: y - offset }).collect()
}
