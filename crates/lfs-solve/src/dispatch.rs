//! Runs the method that the caller named, after checking that it applies.

use lfs_internal::{MOMENT, Meter};
use lfs_net::{Net, NodeId, Stop};

use crate::compile::Origins;
use crate::exact::exploration::find_conflict;
use crate::exact::{Side, persistent, state_machine};
use crate::instance::Instance;
use crate::outcome::{Outcome, Status};
use crate::reduce::{self, Part};
use crate::ywlfs::Ywlfs;
use crate::{Method, Obstacle, Options, SolveError, auto, greedy, order};

/// The work allowed for showing persistence state by state.
const EXPLORATION: u64 = 32 * MOMENT;

/// An outcome, with what only some methods add to it.
pub(crate) struct Dispatched {
    pub(crate) outcome: Outcome,
    pub(crate) assumes_persistence: bool,
    /// Each of YWLFS's firings, with the effect of each candidate.
    pub(crate) choices: Vec<(usize, Vec<(usize, f64)>)>,
}

impl From<Outcome> for Dispatched {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, assumes_persistence: false, choices: Vec::new() }
    }
}

pub(crate) fn run(
    net: &Net,
    instance: &Instance,
    origins: &Origins,
    options: &Options,
    meter: &mut Meter,
) -> Result<Dispatched, SolveError> {
    if options.method == Method::Ywlfs || is_automatic(options) && options.explain {
        return Ok(ywlfs(instance, options.explain, meter));
    } else if options.explain {
        return Err(SolveError::NothingToExplain(options.method));
    }
    let method = method(options);
    if !is_exact_path(options) {
        return Ok(auto::decide(instance, method != Method::Search, options, meter).into());
    }

    let part = reduce::without_idle_places(instance);
    let exact = ExactPath { net, origins, part: &part, method };
    let side = exact.admit(options.assume_persistent, meter)?;
    if let Some(outcome) = reduce::overdrawn(instance) {
        return Ok(outcome.into());
    }
    let outcome = match side {
        _ if method == Method::StateMachine => state_machine::decide(&part.instance, meter),
        Some(Side::Consumers) => persistent::forwards(&part.instance, method, meter),
        Some(Side::Producers) => persistent::backwards(&part.instance, method, meter),
        None => persistent_in_behaviour(&part.instance, meter),
    };
    let rests_on_word = side.is_none() && options.assume_persistent && matches!(outcome.status, Status::Impossible(_));
    Ok(Dispatched { assumes_persistence: rests_on_word, ..part.lift(outcome).into() })
}

fn is_automatic(options: &Options) -> bool {
    matches!(options.method, Method::Auto | Method::StateEquation)
}

fn method(options: &Options) -> Method {
    if is_automatic(options) && options.assume_persistent { Method::Persistent } else { options.method }
}

/// Whether the caller asks for one of the paper's polynomial cases.
pub(crate) fn is_exact_path(options: &Options) -> bool {
    matches!(method(options), Method::Persistent | Method::ConflictFree | Method::StateMachine)
}

fn ywlfs(instance: &Instance, explain: bool, meter: &mut Meter) -> Dispatched {
    let mut ywlfs = Ywlfs::new(instance, explain);
    let status = ywlfs.fire(meter).map_or_else(Status::Open, |()| Status::Found);
    let outcome = Outcome { status, method: Method::Ywlfs, sequence: order::fold(&ywlfs.delta) };
    Dispatched { choices: ywlfs.delta.into_iter().zip(ywlfs.effects.unwrap_or_default()).collect(), ..outcome.into() }
}

/// With fewer places such an instance need not be persistent, so the core is all of them.
fn persistent_in_behaviour(instance: &Instance, meter: &mut Meter) -> Outcome {
    let (run, method) = (greedy::run(instance, meter), Method::Persistent);
    let outcome = match run.end {
        Ok(()) => return Outcome::found(method, run.sequence),
        Err(Stop::Stuck) => Outcome::impossible(method, Obstacle::Deadlock, (0..instance.places()).collect()),
        Err(stop) => Outcome::open(method, stop),
    };
    outcome.after(run.sequence)
}

/// An exact path that was asked for, and what is needed to name the node that rules it out.
struct ExactPath<'a> {
    net: &'a Net,
    origins: &'a Origins,
    part: &'a Part,
    method: Method,
}

impl ExactPath<'_> {
    /// The side on which the structure is free of conflicts; none if only the behaviour is.
    fn admit(&self, assume_persistent: bool, meter: &mut Meter) -> Result<Option<Side>, SolveError> {
        let instance = &self.part.instance;
        match self.method {
            Method::StateMachine => state_machine::fault(instance).map_or(Ok(Some(Side::Consumers)), |transition| {
                let fault = "has several input or output places, a weight above 1, an inhibitor or a capacity to heed";
                Err(self.refuse(self.transition(transition), fault))
            }),
            Method::ConflictFree => {
                match [Side::Consumers, Side::Producers].map(|side| persistent::shared_place(instance, side)) {
                    [None, _] => Ok(Some(Side::Consumers)),
                    [_, None] => Ok(Some(Side::Producers)),
                    [Some(forward), Some(backward)] => {
                        let (forward, backward) = (self.place(forward), self.name(self.place(backward)));
                        Err(self
                            .refuse(forward, &format!("limits several transitions, and {backward} is fed by several")))
                    }
                }
            }
            _ => match persistent::contested_place(instance, Side::Consumers) {
                None => Ok(Some(Side::Consumers)),
                Some(_) if assume_persistent => Ok(None),
                Some(contested) => self.explore(contested, meter).map(|()| None),
            },
        }
    }

    fn explore(&self, contested: usize, meter: &mut Meter) -> Result<(), SolveError> {
        match meter.within(EXPLORATION, |meter| find_conflict(&self.part.instance, meter)) {
            Ok(None) => Ok(()),
            Ok(Some(conflict)) => {
                let [fired, disabled] = [conflict.fired, conflict.disabled].map(|own| self.name(self.transition(own)));
                Err(self.refuse(self.place(conflict.place), &format!("lets {fired} disable {disabled}")))
            }
            Err(_) => {
                let fault =
                    "limits several transitions, and there are too many states to show that they never conflict";
                Err(self.refuse(self.place(contested), fault))
            }
        }
    }

    fn refuse(&self, node: NodeId, fault: &str) -> SolveError {
        SolveError::NotApplicable { method: self.method, node, fault: format!("{} {fault}", self.name(node)) }
    }

    fn name(&self, node: NodeId) -> String {
        let kind = if matches!(node, NodeId::Place(_)) { "place" } else { "transition" };
        format!("{kind} {:?}", self.net.node(node).label())
    }

    fn place(&self, own: usize) -> NodeId {
        self.origins.place(self.part.places[own]).into()
    }

    fn transition(&self, own: usize) -> NodeId {
        self.origins.transition(self.part.transitions[own]).into()
    }
}
