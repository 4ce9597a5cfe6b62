//! A net that has been read, with what its file said besides.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lfs_draw::Annotation;
use lfs_formats::{Limits, Names, ReadError, ReadOptions, Source};
use lfs_net::{Counts, Net};
use lfs_query::Workflow;

use crate::text::{as_argument, sentence};
use crate::{Error, Input, Note, Text};

/// The letters of what editors call a net that its user has not named.
const STOCK_NAMES: [&str; 8] = ["net", "petrinet", "newpetrinet", "netone", "newpage", "page", "noid", "tapn"];

/// A net to ask questions about. Clones share it, and so do the reports on it.
#[derive(Clone, Debug)]
pub struct Model(Arc<Shared>);

#[derive(Clone, Debug)]
struct Shared {
    file: lfs_formats::Model,
    notes: Vec<Note>,
    /// What stands for the file in reports.
    origin: String,
    /// The last part of its path, if it came from a file.
    file_name: Option<String>,
    /// They hold for the files of vectors and sequences too.
    limits: Limits,
}

impl Model {
    /// Reads a file in any of the known formats.
    pub fn open(path: impl Into<PathBuf>) -> Result<Self, Error> {
        Self::read(&Input::file(path), &crate::affordable_reading())
    }

    /// Reads a file or a text. The text is not kept: it is several times the net's size.
    pub fn read(input: &Input, options: &ReadOptions) -> Result<Self, Error> {
        let source = input.source("text", &options.limits)?;
        let file = lfs_formats::read(&source, options)?;
        let notes = file.notes.iter().map(Note::from).collect();
        let file_name = input.path().and_then(Path::file_name).map(|name| name.to_string_lossy().into_owned());
        let (origin, limits) = (source.name().to_owned(), options.limits.clone());
        Ok(Self(Arc::new(Shared { file, notes, origin, file_name, limits })))
    }

    /// A net that a program has built. Its places need distinct ids, and so do its transitions.
    pub fn new(net: Net) -> Result<Self, Error> {
        let (file, origin) = (lfs_formats::Model::new(net)?, "net".to_owned());
        Ok(Self(Arc::new(Shared { file, notes: Vec::new(), origin, file_name: None, limits: Limits::default() })))
    }

    /// The same net, started from `marking`. The net is copied only if a clone or a report shares it.
    ///
    /// A net that was unfolded for its file's marking only refuses any other.
    pub fn with_marking(mut self, marking: &Input) -> Result<Self, Error> {
        let marking = self.parse("--marking", marking, lfs_formats::parse_marking)?;
        if marking != *self.net().initial_marking() {
            self.allow_other_markings("--marking")?;
        }
        Arc::make_mut(&mut self.0).file.net.set_initial_marking(marking)?;
        Ok(self)
    }

    /// The net.
    pub fn net(&self) -> &Net {
        &self.0.file.net
    }

    /// The firing counts X that were saved with the net.
    pub fn stored_counts(&self) -> Option<&Counts> {
        self.0.file.counts.as_ref()
    }

    /// What reading left out, guessed or translated.
    pub fn notes(&self) -> impl Iterator<Item = Note> {
        self.0.notes.iter().cloned()
    }

    /// The notes that bear on what is legal, for people.
    pub fn warnings(&self) -> Text {
        let mut text = Text::of_notes(self.notes().filter(|note| note.affects_firing));
        self.lack_of_tokens().into_iter().for_each(|note| text.warning(&note.message));
        text
    }

    /// People often save a net without its tokens, and every answer is then a puzzle.
    pub(crate) fn lack_of_tokens(&self) -> Option<Note> {
        let net = self.net();
        let first = net.places().next().filter(|_| net.initial_marking().total() == 0)?;
        let (advice, place) = match Workflow::of(net) {
            Some(workflow) => ("to start a case, give", workflow.first),
            None => ("give some, as in", net.places().find(|&place| net.producers(place).is_empty()).unwrap_or(first)),
        };
        let message = format!(
            "the net has no tokens; {advice} --marking {}",
            as_argument(&format!("{}=1", Names::new(net).get(place)))
        );
        Some(Note { code: "no-tokens", message, affects_firing: false })
    }

    pub(crate) fn file(&self) -> &lfs_formats::Model {
        &self.0.file
    }

    /// Refuses `question` if the net stands for the user's model from its own marking only.
    pub(crate) fn allow_other_markings(&self, question: &str) -> Result<(), Error> {
        if !self.0.file.one_marking_only {
            return Ok(());
        }
        let message = format!("{question} asks about other markings, but the unfolding holds for the file's only");
        let hint =
            "change the marking in the coloured model, or give its places small colour sets, as in `int with 0..9`";
        Err(Error::new("one-marking", message).with_hint(hint))
    }

    /// Soundness starts from one token on the first place, whatever the net's marking is.
    pub(crate) fn allow_soundness(&self) -> Result<(), Error> {
        let net = self.net();
        let starts_elsewhere =
            self.0.file.one_marking_only && Workflow::of(net).is_some_and(|it| it.start() != *net.initial_marking());
        if starts_elsewhere { self.allow_other_markings("soundness") } else { Ok(()) }
    }

    /// The net and the notes on it. They are copied if a clone or a report shares them.
    pub(crate) fn edit(&mut self) -> (&mut Net, &mut Vec<Note>) {
        let shared = Arc::make_mut(&mut self.0);
        (&mut shared.file.net, &mut shared.notes)
    }

    pub(crate) fn origin(&self) -> &str {
        &self.0.origin
    }

    /// The heading of a picture: the file's name, and the net's if that says more.
    pub(crate) fn title(&self) -> Option<String> {
        let file = self.0.file_name.as_ref()?;
        let letters = |text: &str| text.to_lowercase().replace(|sign: char| !sign.is_alphabetic(), "");
        let says_more =
            |name: &&str| !letters(file).contains(&letters(name)) && !STOCK_NAMES.contains(&&*letters(name));
        Some(self.net().name().filter(says_more).map_or_else(|| file.clone(), |name| format!("{file}: {name}")))
    }

    /// Reads the value of `option`, which speaks of this net's nodes.
    pub(crate) fn parse<T>(
        &self,
        option: &str,
        input: &Input,
        parser: impl FnOnce(&Source, &Net) -> Result<T, ReadError>,
    ) -> Result<T, Error> {
        input.parse(option, &self.0.limits, |source| parser(source, self.net())).map_err(|error| {
            if !self.0.file.one_marking_only || error.code() != "unknown-name" {
                return error;
            }
            let reason = "colours and bindings that cannot occur from the file's marking were not unfolded";
            let hint = error.hint().map_or_else(|| reason.to_owned(), |hint| format!("{reason}; {hint}"));
            error.with_hint(&hint)
        })
    }

    /// The value of `option`, as it is.
    pub(crate) fn source<'a>(&self, option: &str, input: &'a Input) -> Result<Cow<'a, Source>, Error> {
        Ok(input.source(option, &self.0.limits)?)
    }

    /// What every picture starts from: the import's warnings.
    pub(crate) fn annotation(&self) -> Annotation {
        let mut annotation = Annotation::default();
        let warnings = self.notes().filter(|note| note.affects_firing).chain(self.lack_of_tokens());
        annotation.notes = warnings.map(|note| sentence(&note.message)).collect();
        annotation
    }
}
