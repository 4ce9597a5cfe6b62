//! The files of one run: checked before the work, and written after it, whole or not at all.

mod target;

use std::io;
use std::path::{Path, PathBuf};

use self::target::Target;
use crate::{Error, Format};

/// The extensions of pictures that we cannot write.
const OTHER_PICTURES: [&str; 14] =
    ["png", "jpg", "jpeg", "gif", "bmp", "webp", "tif", "tiff", "pdf", "eps", "ps", "emf", "wmf", "svgz"];

/// A file that the user asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// The option that names it.
    pub option: &'static str,
    /// `-` is standard output.
    pub path: PathBuf,
    /// What it is to hold.
    pub format: Format,
}

impl Output {
    /// The file that `option` names, if it was given.
    pub fn of(option: &'static str, path: &Option<PathBuf>, format: Format) -> Option<Self> {
        path.clone().map(|path| Self { option, path, format })
    }

    /// The net under `-o`, in the format of `--to` or else of the extension.
    pub fn for_net(path: &Path, to: Option<Format>) -> Result<Self, Error> {
        let by_extension = || Format::from_name(path.extension()?.to_str()?);
        let format = to.or_else(by_extension).ok_or_else(|| {
            let names: Vec<_> = Format::of_nets().map(Format::name).collect();
            let (others, last) = names.split_at(names.len() - 1);
            Error::new("usage", format!("cannot tell which format \"{}\" should have", path.display()))
                .with_hint(&format!("add --to with one of {} and {}", others.join(", "), last[0]))
        })?;
        Ok(Self { option: "-o", path: path.to_owned(), format })
    }

    /// Other programs go by a file's extension, so it must not promise another kind of picture.
    fn check_extension(&self) -> Result<(), Error> {
        let pictures = [Format::Svg, Format::Dot, Format::Html];
        let extension = self.path.extension().map(|it| it.to_string_lossy().to_lowercase()).unwrap_or_default();
        let hint = match Format::from_name(&extension) {
            _ if !pictures.contains(&self.format) => return Ok(()),
            Some(other) if other != self.format && pictures.contains(&other) => {
                format!("--{} writes that", other.name())
            }
            _ if OTHER_PICTURES.contains(&extension.as_str()) => {
                "write a .svg file, and convert it with Inkscape or rsvg-convert; or give --dot's file to Graphviz"
                    .to_owned()
            }
            _ => return Ok(()),
        };
        let (written, path) = (self.format.name().to_uppercase(), self.path.display());
        let message =
            format!("{} writes {written}, but \"{path}\" is named like {}", self.option, extension.to_uppercase());
        Err(Error::new("usage", message).with_hint(&hint))
    }

    fn failed(&self) -> impl Fn(io::Error) -> Error {
        |error| Error::new("unwritable-file", format!("cannot write \"{}\": {error}", self.path.display()))
    }
}

/// Outputs that can be met without one overwriting another, or an input.
#[derive(Debug)]
pub struct Outputs(Vec<(Output, Target)>);

impl Outputs {
    /// Checks that each can be written. `on_stdout` is an option that has taken standard output already.
    pub fn plan(
        outputs: Vec<Output>,
        inputs: &[impl AsRef<Path>],
        on_stdout: Option<&'static str>,
    ) -> Result<Self, Error> {
        let mut planned: Vec<(Output, Target)> = Vec::new();
        for output in outputs {
            output.check_extension()?;
            let target = Target::resolve(&output.path).map_err(output.failed())?;
            let earlier = planned.iter().find(|(_, other)| *other == target).map(|(other, _)| other.option);
            let rival = match &target {
                Target::Stdout => earlier.or(on_stdout),
                Target::File(path) if inputs.iter().any(|input| is_same_file(input.as_ref(), path)) => {
                    let message = format!("{} would overwrite the input \"{}\"", output.option, output.path.display());
                    return Err(Error::new("output-clash", message).with_hint("choose another name"));
                }
                Target::File(path) => {
                    earlier.or(is_same_file(Path::new("/dev/stdout"), path).then_some("standard output"))
                }
                Target::Stream(_) => None,
            };
            if let Some(rival) = rival {
                let message = format!("{rival} and {} would both go to \"{}\"", output.option, output.path.display());
                return Err(Error::new("output-clash", message).with_hint("give each a file of its own"));
            }
            planned.push((output, target));
        }
        Ok(Self(planned))
    }

    /// The outputs, in order.
    pub fn iter(&self) -> impl Iterator<Item = &Output> {
        self.0.iter().map(|(output, _)| output)
    }

    /// The format of each.
    pub fn formats(&self) -> Vec<Format> {
        self.iter().map(|output| output.format).collect()
    }

    /// Whether there is nothing to write.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those in a `wanted` format.
    #[must_use]
    pub fn only(&self, wanted: impl Fn(Format) -> bool) -> Self {
        Self(self.0.iter().filter(|(output, _)| wanted(output.format)).cloned().collect())
    }

    /// Whether one of them takes the report's place.
    pub fn use_stdout(&self) -> bool {
        self.0.iter().any(|(_, target)| *target == Target::Stdout)
    }

    /// Writes a text for each output. No file is replaced until all are safely on disk.
    /// `print` gets the text for standard output.
    pub fn write(&self, texts: &[String], print: impl Fn(&str) -> Result<(), Error>) -> Result<(), Error> {
        let mut drafts = Vec::new();
        for ((output, target), text) in self.0.iter().zip(texts) {
            match target {
                Target::Stdout => print(text)?,
                Target::Stream(path) => target::append(path, text.as_bytes()).map_err(output.failed())?,
                Target::File(path) => {
                    drafts.push((output, path, target::stage(path, text.as_bytes()).map_err(output.failed())?));
                }
            }
        }
        for (output, path, draft) in drafts {
            draft.persist(path).map_err(io::Error::from).map_err(output.failed())?;
        }
        Ok(())
    }
}

/// `resolved` has no links in it. Standard input may have been redirected from it.
fn is_same_file(path: &Path, resolved: &Path) -> bool {
    let path = if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
    // Resolving again gives the spelling on disk, where a file system ignores letter case.
    path.canonicalize().is_ok_and(|path| resolved.canonicalize().is_ok_and(|resolved| path == resolved))
}
