//! What every command goes through: check the outputs, read the net, call the library, and deliver its report.

use std::io::{IsTerminal, Write, stdin};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::time::{Duration, Instant};

use lfs_api::{
    Answer, Context, Error, FileOptions, Format, Input, Limits, Model, Outcome, Output, Outputs, Report, Source,
};

use crate::args::{Common, Run, Search};
use crate::terminal;
use crate::watch::Watch;

/// Enough to lay out and draw any picture.
const FOR_FILES: Duration = Duration::from_secs(2);

/// What every command is called with.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub(crate) run: &'a Run,
    pub(crate) started: Instant,
}

/// What a command reads, writes and may spend, besides its [`Common`] options.
#[derive(Default)]
pub(crate) struct Plan<'a> {
    /// Values of options, which may name a file after an `@`.
    pub(crate) values: Vec<&'a String>,
    pub(crate) outputs: Vec<Output>,
    pub(crate) memory: Option<usize>,
    /// Whether the report ends with the files that were saved.
    pub(crate) lists_files: bool,
}

impl<'a> Plan<'a> {
    /// For a command that takes one vector and finds a δ.
    pub(crate) fn searching(vector: &'a Option<String>, search: &Search) -> Self {
        let outputs = Output::of("--scn", &search.scn, Format::Scn).into_iter().collect();
        Self { values: vector.iter().collect(), outputs, memory: search.memory, lists_files: false }
    }

    fn check_outputs(&self, args: &Common, json: bool) -> Result<Outputs, Error> {
        let named = self.values.iter().copied().chain(&args.marking).map(|value| Input::argument(value));
        let named: Vec<_> = named.collect();
        let inputs: Vec<&Path> = named.iter().filter_map(Input::path).chain([args.model.as_path()]).collect();
        if inputs.iter().filter(|&&path| path == "-").count() > 1 {
            return Err(Error::new("usage", "only one input can come from standard input"));
        }
        let mut outputs = self.outputs.clone();
        outputs.extend(Output::of("--dot", &args.dot, Format::Dot));
        outputs.extend(Output::of("--svg", &args.svg, Format::Svg));
        outputs.extend(Output::of("--html", &args.html, Format::Html));
        outputs.sort_by_key(|output| output.format == Format::Scn);
        Outputs::plan(outputs, &inputs, json.then_some("--json"))
    }
}

/// One run of a command on a net.
pub(crate) struct Job<'a> {
    /// Freeing a large net would only hold up the exit.
    model: ManuallyDrop<Model>,
    watch: Watch,
    run: &'a Run,
    args: &'a Common,
    plan: Plan<'a>,
    outputs: Outputs,
    limits: Limits,
    reading_time: Duration,
}

impl<'a> Job<'a> {
    pub(crate) fn open(Call { run, started }: Call<'a>, args: &'a Common, plan: Plan<'a>) -> Result<Self, Error> {
        let outputs = plan.check_outputs(args, run.json)?;
        let watch = Watch::start(started, run.timeout, run.json);
        let mut reading = args.reading();
        reading.budget = watch.reading_budget();
        let mut model = match args.model == Path::new("-") {
            true => Model::read(&standard_input(&reading.limits)?, &reading)?,
            false => Model::read(&Input::file(&args.model), &reading)?,
        };
        if let Some(marking) = &args.marking {
            model = model.with_marking(&argument(marking, &reading.limits)?)?;
        }
        let (model, limits) = (ManuallyDrop::new(model), reading.limits);
        Ok(Self { model, watch, run, args, plan, outputs, limits, reading_time: started.elapsed() })
    }

    /// The value of an option that may be missing. It must be among the plan's `values`.
    pub(crate) fn input(&self, value: impl IntoIterator<Item = &'a String>) -> Result<Option<Input>, Error> {
        Ok(self.inputs(value)?.pop())
    }

    /// The same for an option that may be repeated.
    pub(crate) fn inputs(&self, values: impl IntoIterator<Item = &'a String>) -> Result<Vec<Input>, Error> {
        values.into_iter().map(|value| argument(value, &self.limits)).collect()
    }

    /// Runs one of the library's commands, and delivers its report.
    pub(crate) fn run<R, A: Answer>(
        &self,
        command: impl FnOnce(&Model, &R, &Context) -> Result<Report<A>, Error>,
        request: &R,
    ) -> Result<Outcome, Error> {
        let mut report = command(&self.model, request, &self.context())?;
        // Files come first: if one fails, standard output has the error and no half of an answer.
        let outputs = self.outputs.only(|format| report.can_save(format));
        self.save(&mut report, &outputs)?;
        self.watch.fall_silent();
        if self.run.json {
            terminal::print(|out| lfs_api::write_json(out, &report))?;
        } else if !outputs.use_stdout() {
            let (mut text, paths) = (report.text(), outputs.iter().map(|output| output.path.to_string_lossy()));
            if self.plan.lists_files && !outputs.is_empty() {
                text.row("Saved", &paths.collect::<Vec<_>>().join(", "));
            }
            terminal::show(&text)?;
        }
        Ok(report.outcome())
    }

    fn context(&self) -> Context {
        let (mut context, whole) = (Context::default(), self.watch.budget());
        // Time is kept back to check and print the answer. Both grow with the net, as the time to read it did.
        let needed = self.reading_time + if self.outputs.is_empty() { Duration::ZERO } else { FOR_FILES };
        context.timeout = whole.time_left().map(|left| left - needed.min(left / 5));
        context.budget = whole.clone();
        // The exit ends them.
        context.may_leave_threads = true;
        context.seed = self.run.seed;
        context.threads = self.run.threads.unwrap_or(context.threads);
        context.memory = self.plan.memory.unwrap_or(context.memory);
        context.progress = self.watch.progress();
        context.observe(self.watch.observer(self.model.warnings()));
        context
    }

    /// Writes the files, and adds their notes to the report.
    fn save(&self, report: &mut Report<impl Answer>, outputs: &Outputs) -> Result<(), Error> {
        if outputs.is_empty() {
            return Ok(());
        }
        self.watch.begin("writing");
        let mut options = FileOptions::default();
        (options.dot.keep_positions, options.dot.whole_net) = (self.args.keep_positions, self.args.whole_net);
        options.unfolded = self.args.unfolded;
        options.budget = self.watch.budget().clone();
        options.may_leave_threads = true;
        let files = report.files(&outputs.formats(), &options)?;
        self.watch.fall_silent();
        outputs.write(&files.texts, |text| terminal::print(|out| out.write_all(text.as_bytes())))?;
        terminal::show(&files.remarks())?;
        report.notes.extend(files.notes);
        Ok(())
    }
}

fn argument(value: &str, limits: &Limits) -> Result<Input, Error> {
    if value == "@-" { standard_input(&limits.for_lists()) } else { Ok(Input::argument(value)) }
}

fn standard_input(limits: &Limits) -> Result<Input, Error> {
    if stdin().is_terminal() {
        terminal::remark("Reading from the keyboard: end with Ctrl-D.\n");
    }
    Ok(Source::from_reader("standard input", stdin().lock(), limits)?.into())
}
