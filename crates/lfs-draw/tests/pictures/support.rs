//! Small nets, and a reader for the SVG.

use lfs_draw::{Annotation, DotOptions, Picture};
use lfs_net::{ArcKind, Net, NetBuilder, Node, PlaceId, Point, Sequence, TransitionId};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

pub(crate) fn p(index: usize) -> PlaceId {
    PlaceId::new(index)
}

pub(crate) fn t(index: usize) -> TransitionId {
    TransitionId::new(index)
}

pub(crate) fn at(name: &str, x: f64, y: f64) -> Node {
    Node::new(name).at(Some(Point { x, y }))
}

/// `p0 → t0 → p1 → … → p0`, with a token on `p0` and no positions.
pub(crate) fn ring(size: usize) -> NetBuilder {
    let mut builder = NetBuilder::new();
    for index in 0..size {
        builder.add_place(Node::new(&format!("place{index}")), u64::from(index == 0));
        builder.add_transition(Node::new(&format!("step{index}")));
    }
    for index in 0..size {
        builder.add_arc(ArcKind::Input, p(index), t(index), 1);
        builder.add_arc(ArcKind::Output, p((index + 1) % size), t(index), 1);
    }
    builder
}

pub(crate) fn firing(sequence: Sequence) -> Annotation {
    let mut annotation = Annotation::default();
    annotation.sequence = Some(sequence);
    annotation
}

pub(crate) fn dot(net: &Net, annotation: &Annotation) -> String {
    Picture::new(net, annotation).dot(&DotOptions::default())
}

#[derive(Debug, Default)]
pub(crate) struct Element {
    pub(crate) tag: String,
    attributes: Vec<(String, String)>,
    pub(crate) text: String,
    pub(crate) children: Vec<Element>,
}

impl Element {
    /// Panics unless the SVG is well formed.
    pub(crate) fn svg(net: &Net, annotation: &Annotation) -> Self {
        let svg = Picture::new(net, annotation).svg();
        assert!(svg.chars().all(|it| it == '\n' || !it.is_control()) && !svg.contains("NaN"));
        let (mut reader, mut open) = (Reader::from_str(&svg), vec![Self::default()]);
        loop {
            match reader.read_event().unwrap() {
                Event::Start(tag) => open.push(Self::new(&tag)),
                Event::Empty(tag) => open.last_mut().unwrap().children.push(Self::new(&tag)),
                Event::End(_) => {
                    let closed = open.pop().unwrap();
                    open.last_mut().unwrap().children.push(closed);
                }
                Event::Text(text) => open.last_mut().unwrap().text += &text.xml10_content(),
                Event::GeneralRef(name) => {
                    open.last_mut().unwrap().text += quick_xml::escape::resolve_xml_entity(&name).unwrap();
                }
                Event::Eof => break,
                _ => {}
            }
        }
        assert_eq!((open.len(), open[0].children.len()), (1, 1));
        open.remove(0).children.remove(0)
    }

    fn new(tag: &BytesStart) -> Self {
        let attributes = tag
            .attributes()
            .map(Result::unwrap)
            .map(|it| (it.key.as_ref().to_owned(), it.normalized_value(XmlVersion::Implicit1_0).unwrap().into_owned()));
        Self { tag: tag.name().as_ref().to_owned(), attributes: attributes.collect(), ..Self::default() }
    }

    pub(crate) fn get(&self, name: &str) -> &str {
        self.attributes.iter().find(|(key, _)| key == name).map_or("", |(_, value)| value)
    }

    /// The numbers in an attribute, in order.
    pub(crate) fn numbers(&self, name: &str) -> Vec<f64> {
        self.get(name).split(|it: char| !it.is_ascii_digit() && it != '.' && it != '-').flat_map(str::parse).collect()
    }

    /// This element and all below it.
    pub(crate) fn all(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children.iter().flat_map(Self::all)).collect()
    }

    /// The group of the node with this name, if it is drawn.
    pub(crate) fn node(&self, name: &str) -> Option<&Self> {
        let is_named =
            |it: &&Self| it.tag == "g" && it.children.first().is_some_and(|it| it.tag == "title" && it.text == name);
        self.all().into_iter().find(is_named)
    }

    pub(crate) fn centre(&self, name: &str) -> (f64, f64) {
        let numbers = self.node(name).unwrap().numbers("transform");
        (numbers[0], numbers[1])
    }

    pub(crate) fn look(&self, name: &str) -> &str {
        self.node(name).unwrap().children[1].get("class")
    }

    /// The lines under a name.
    pub(crate) fn notes(&self, name: &str) -> Vec<&str> {
        let is_label = |it: &&Self| it.get("class").starts_with("label") && it.children[0].text == name;
        self.all().into_iter().find(is_label).unwrap().children[1..]
            .iter()
            .filter(|it| it.tag == "text")
            .map(|line| line.text.as_str())
            .collect()
    }

    /// The points of the arc between the elements with these ids, such as `p0 t1`.
    pub(crate) fn path(&self, ends: &str) -> Vec<(f64, f64)> {
        let arc = self.arcs().into_iter().find(|arc| arc.get("data-ends") == ends).unwrap();
        arc.children[0].numbers("d").chunks(2).map(|point| (point[0], point[1])).collect()
    }

    pub(crate) fn arcs(&self) -> Vec<&Self> {
        self.all().into_iter().filter(|it| !it.get("data-ends").is_empty()).collect()
    }
}
