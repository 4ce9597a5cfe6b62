//! Writes the certificate of a "no", in the format of `docs/certificates.md`.
//!
//! The steps number the nodes of the part that was refuted, from 1. Only the list of those nodes has to be carried back
//! through the reductions to the user's net. The strategies write their own steps; those that need no search are here.

use std::fmt::{self, Display, Write};

use lfs_internal::Meter;
use lfs_net::{Budget, Net};

use crate::compile::Origins;
use crate::instance::Instance;
use crate::outcome::Core;
use crate::reduce::Part;
use crate::{Obstacle, exact, greedy, order};

/// Steps, and the nodes that their numbers stand for.
#[derive(Clone, Debug)]
pub(crate) struct Refutation {
    pub(crate) places: Vec<usize>,
    pub(crate) transitions: Vec<usize>,
    /// The steps are about the reversed instance.
    pub(crate) is_backwards: bool,
    steps: String,
}

impl Refutation {
    /// No steps yet, about a whole instance.
    pub(crate) fn new(places: usize, transitions: usize) -> Self {
        let (places, transitions) = ((0..places).collect(), (0..transitions).collect());
        Self { places, transitions, is_backwards: false, steps: String::new() }
    }

    /// Lets `write!` add to the steps. Writing to a string cannot fail.
    pub(crate) fn write_fmt(&mut self, text: fmt::Arguments) {
        let _ = self.steps.write_fmt(text);
    }

    pub(crate) fn into_text(mut self, net: &Net, origins: &Origins, single_round: bool) -> String {
        let mut head = String::from("lfs-certificate 1\n");
        head += if single_round { "single-round\n" } else { "" };
        head += if self.is_backwards { "backwards\n" } else { "" };
        for (number, &place) in (1..).zip(&self.places) {
            let kind = if origins.is_complement(place) { "room" } else { "place" };
            let _ = writeln!(head, "{kind} {number} {}", Word(net.node(origins.place(place)).id()));
        }
        for (number, &transition) in (1..).zip(&self.transitions) {
            let _ = writeln!(head, "transition {number} {}", Word(net.node(origins.transition(transition)).id()));
        }
        self.steps.insert_str(0, &head);
        self.steps
    }
}

/// A node's id as one word.
struct Word<'a>(&'a str);

impl Display for Word<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter == '%' || letter.is_whitespace() || letter.is_control() {
            true => letter.encode_utf8(&mut [0; 4]).bytes().try_for_each(|byte| write!(out, "%{byte:02X}")),
            false => out.write_char(letter),
        })
    }
}

/// A transition's firing that comes after `earlier` others of it.
#[derive(Clone, Copy)]
pub(crate) struct Firing {
    pub(crate) transition: usize,
    pub(crate) earlier: u64,
}

impl Display for Firing {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.earlier {
            0 => write!(out, "{}", self.transition + 1),
            earlier => write!(out, "{}.{}", self.transition + 1, earlier + 1),
        }
    }
}

/// For a core of one place that ends below zero.
pub(crate) fn overdrawn(instance: &Instance, core: &Core) -> Refutation {
    let part = Part::around(instance, &core.places);
    let mut refutation = Refutation::new(1, part.transitions.len());
    writeln!(refutation, "overdrawn 1");
    part.lift_refutation(&mut refutation);
    refutation
}

/// For a siphon or a trap, or one in which a persistent instance ends: firings of which none can be the first.
pub(crate) fn barrier(instance: &Instance, core: &Core, budget: &Budget) -> Option<Refutation> {
    let part = Part::around(instance, &core.places);
    let is_backwards = match core.obstacle {
        Obstacle::Siphon => false,
        Obstacle::Trap => true,
        _ => exact::persistent::contested_place(&part.instance, exact::Side::Consumers).is_some(),
    };
    let directed = if is_backwards { part.instance.reversed() } else { part.instance.clone() };
    let mut fired = vec![0; directed.transitions()];
    if core.obstacle == Obstacle::Deadlock {
        let run = greedy::run(&directed, &mut Meter::new(budget, None));
        (run.end == Err(lfs_net::Stop::Stuck)).then_some(())?;
        fired = order::tally(&run.sequence, directed.transitions());
    }

    let tokens = directed.tokens_after(&fired);
    let mut refutation = Refutation { is_backwards, ..Refutation::new(directed.places(), directed.transitions()) };
    write!(refutation, "barrier");
    for transition in (0..fired.len()).filter(|&transition| fired[transition] < directed.counts[transition]) {
        if let Some(link) = directed.links[transition].iter().find(|link| tokens[link.place] < link.need.into()) {
            write!(refutation, " {}@{}", Firing { transition, earlier: fired[transition] }, link.place + 1);
        }
    }
    writeln!(refutation);
    part.lift_refutation(&mut refutation);
    Some(refutation)
}
