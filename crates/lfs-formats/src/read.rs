//! Tells a file's format from its content, and hands it to that format's reader.

use crate::error::quoted;
use crate::xml::{Element, Parser, Tree};
use crate::{
    Dialect, Model, ReadError, ReadOptions, Source, coloured, greatspn, lola, one_marking, pnml, tina, woflan,
};

const KNOWN_FORMATS: &str = "nets are read from PNML, and from the files of PIPE, TAPAAL, TINA (.net, .ndr), CPN Tools, \
                             GreatSPN (.PNPRO), LoLA and Woflan";

/// Reads a net from any of the formats that [`Dialect`] lists. Coloured nets are unfolded.
pub fn read(source: &Source, options: &ReadOptions) -> Result<Model, ReadError> {
    if source.sheets().is_some() {
        let message = format!("{} is not a text file, but a workbook", quoted(source.name()));
        return Err(ReadError::new("not-text", message).with_hint(KNOWN_FORMATS).in_file(source.name()));
    }
    let is_xml = source.text().trim_start().starts_with('<');
    let model = if is_xml { read_xml(source.text(), options) } else { read_text(source.text(), options) };
    let mut model = model.map_err(|error| error.located(source))?;
    if let Some((name, _)) = options.parameters.first().filter(|_| model.dialect != Dialect::GreatSpnProject) {
        return Err(unknown_parameter(name, &[]).located(source));
    }
    one_marking::recall(&mut model, source.text());
    model.notes.extend(source.note().cloned());
    Ok(model)
}

fn read_xml(text: &str, options: &ReadOptions) -> Result<Model, ReadError> {
    let mut tree = Tree::default();
    Parser::new(text, &options.budget).open_root(&mut tree)?;
    match tree.root().name() {
        "pnml" => pnml::read(text, options),
        "project" => greatspn::read(text, options),
        "workspaceElements" => {
            only_net(coloured::read_cpn(Tree::parse(text, &options.budget)?.root(), options)?, options)
        }
        _ => Err(foreign_root(tree.root())),
    }
}

fn read_text(text: &str, options: &ReadOptions) -> Result<Model, ReadError> {
    let mut lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let Some(line) = lines.next() else {
        return Err(ReadError::new("empty-file", "the file is empty").with_hint(KNOWN_FORMATS));
    };
    let read = match tina::reader_for(line) {
        Some(read) => read,
        None if lola::recognises(text, options) => lola::read,
        None if woflan::recognises(text, options) => woflan::read,
        None => return Err(foreign_text(line).at(crate::source::span_in(text, line))),
    };
    only_net(read(text, options)?, options)
}

/// `known` holds the names that the net does have, in quotes.
pub(crate) fn unknown_parameter(name: &str, known: &[String]) -> ReadError {
    let hint = match known {
        [] => "it has none: leave out --param".to_owned(),
        _ => format!("--param takes {}", known.join(", ")),
    };
    ReadError::new("unknown-parameter", format!("the net has no parameter {}", quoted(name))).with_hint(hint)
}

/// Checks the choice of a net in a format that holds just one.
fn only_net(model: Model, options: &ReadOptions) -> Result<Model, ReadError> {
    match options.net.as_deref() {
        Some(choice) if choice != "1" && Some(choice) != model.net.name() => {
            let message = format!("the file has no net {}", quoted(choice));
            Err(ReadError::new("unknown-net", message).with_hint("it holds just one net: leave out --net"))
        }
        _ => Ok(model),
    }
}

fn foreign_text(first_line: &str) -> ReadError {
    let (message, hint) = match first_line.starts_with("version ") && first_line.contains("git-lfs") {
        true => ("this is a Git LFS pointer, and not the file that it stands for", "fetch the file with git lfs pull"),
        false => ("this is not a Petri net in a known format", KNOWN_FORMATS),
    };
    ReadError::new("unknown-format", message).with_hint(hint)
}

fn foreign_root(root: Element<'_>) -> ReadError {
    let hint = match root.name() {
        "Snoopy" => "export the net from Snoopy as PNML",
        "html" => "this is a web page: download the raw file",
        _ => KNOWN_FORMATS,
    };
    root.error("unknown-format", format!("XML with the root {} is not a known kind of Petri net", quoted(root.name())))
        .with_hint(hint)
}
