//! What every command goes through: read its inputs, compute within the context, and wrap its answer in a report.

use std::cell::RefCell;
use std::time::Duration;

use lfs_internal::worker;
use lfs_net::{Budget, Counts, Marking, Net};
use lfs_solve::{Options, SolveError};

use crate::named::Spell;
use crate::names::Mentions;
use crate::text::Subject;
use crate::{Context, Error, Input, Model, Named, Report};

/// One run of a command on a net.
pub(crate) struct Job<'a> {
    pub(crate) model: &'a Model,
    pub(crate) subject: Subject<'a>,
    pub(crate) context: &'a Context,
    /// The context's, with its timeout counted from the start of this run.
    pub(crate) budget: Budget,
    mentions: RefCell<Mentions>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(model: &'a Model, context: &'a Context) -> Self {
        let budget = context.budget.part(context.timeout.unwrap_or(Duration::MAX));
        Self {
            model,
            subject: Subject::new(model),
            context,
            budget,
            mentions: RefCell::new(Mentions::new(model.net())),
        }
    }

    pub(crate) fn net(&self) -> &'a Net {
        self.model.net()
    }

    pub(crate) fn start(&self) -> &'a Marking {
        self.net().initial_marking()
    }

    pub(crate) fn given_counts(&self, input: Option<&Input>) -> Result<Option<Counts>, Error> {
        input.map(|input| self.model.parse("--counts", input, lfs_formats::parse_counts)).transpose()
    }

    /// The counts that were given, or else those stored with the net.
    pub(crate) fn required_counts(&self, input: Option<&Input>) -> Result<Counts, Error> {
        self.given_counts(input)?.map_or_else(|| self.stored_counts(), Ok)
    }

    pub(crate) fn stored_counts(&self) -> Result<Counts, Error> {
        self.model.stored_counts().cloned().ok_or_else(|| {
            Error::new("usage", "--counts is missing, and the file stores no firing counts")
                .with_hint("--counts 1 fires each transition once; `lfs-tool analyze` chooses counts for you")
        })
    }

    /// Says what is computed next. Call it first when all inputs have been read: until then, Ctrl-C is an error.
    pub(crate) fn begin(&self, activity: &'static str) {
        self.context.announce(activity);
    }

    /// How to search.
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.seed = self.context.seed;
        options.threads = self.context.threads.max(1);
        options.memory = self.context.memory;
        options.progress = self.context.progress.clone();
        options.budget = self.budget.clone();
        options
    }

    pub(crate) fn refused(&self) -> impl Fn(SolveError) -> Error {
        |error| Error::of_solver(&error, self.net())
    }

    /// Makes `value` fit for an answer, and has the report name its nodes.
    pub(crate) fn named<T: Spell>(&self, value: T) -> Named<T> {
        let mut mentions = self.mentions.borrow_mut();
        value.nodes(&mut |node| mentions.add(node));
        Named::new(self.model, value)
    }

    pub(crate) fn report<A>(&self, answer: A) -> Report<A> {
        Report::new(self.model, answer, self.mentions.borrow().names(self.model))
    }
}

impl Drop for Job<'_> {
    fn drop(&mut self) {
        if !self.context.may_leave_threads {
            worker::join_abandoned(&self.budget);
        }
    }
}
