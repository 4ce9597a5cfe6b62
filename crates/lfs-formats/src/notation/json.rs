//! Vectors and sequences as JSON, on their own or inside one of our reports.
//!
//! Values stay slices of the source until they are needed. That gives errors their spot, and keeps floats out.

use std::fmt;

use serde::de::{Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::entries::{Context, Entries, Word};
use super::number::Number;
use super::schedule::Reader;
use super::steps::Steps;
use crate::error::quoted;
use crate::{ReadError, Source};

const SPARE_KEYS: usize = 10_000;

/// `{"t1": 2}`, or an object that has one under the measure's key, such as `counts`.
pub(super) fn vector<N: Number>(context: Context) -> Result<Vec<N>, ReadError> {
    let Context { source, directory, measure, .. } = context;
    // A vector has a key for each node at most, and a report some dozens.
    let most = directory.len() + SPARE_KEYS;
    let mut object = Object::read(source, source.text(), most)?;
    if object.0.iter().any(|(_, value)| value.starts_with(['{', '[']))
        && object.get("schema").or(object.get(measure.key)).is_some()
    {
        object = Object::read(source, object.require(source, measure.key)?, most)?;
    }
    let mut entries = Entries::new(Context { decimal_point: true, ..context });
    for (name, value) in object.0 {
        entries.set(&string(source, name)?, Some(&scalar(source, value)?))?;
    }
    Ok(entries.finish())
}

/// Whether the text is one of our reports.
pub(super) fn is_report(source: &Source) -> bool {
    Object::read(source, source.text(), SPARE_KEYS).is_ok_and(|object| object.get("schema").is_some())
}

/// `["t1", {"repeat": 5, "sequence": ["t2"]}]`, or an object that has one under `sequence`.
pub(super) fn sequence(source: &Source, text: &str, steps: &mut Steps) -> Result<(), ReadError> {
    if text.starts_with('[') {
        return array(source, text, steps);
    }
    let object = Object::read(source, text, SPARE_KEYS)?;
    match object.get("repeat") {
        Some(_) => block(source, text, &object, steps),
        None => array(source, object.require(source, "sequence")?, steps),
    }
}

/// `[{"transition": "t1", "start": 0}]`, or an object that has one under `schedule`, and perhaps `period` and `rounds`.
pub(super) fn schedule(source: &Source, reader: &mut Reader) -> Result<(), ReadError> {
    let mut firings = source.text().trim();
    if firings.starts_with('{') {
        let object = Object::read(source, firings, SPARE_KEYS)?;
        firings = object.require(source, "schedule")?;
        object.get("period").into_iter().try_for_each(|period| reader.set_period(&scalar(source, period)?))?;
        object.get("rounds").into_iter().try_for_each(|rounds| reader.set_rounds(&scalar(source, rounds)?))?;
    }
    for_each_item(source, firings, |item| {
        let firing = Object::read(source, item, SPARE_KEYS)?;
        let transition = string(source, firing.require(source, "transition")?)?;
        reader.add_firing(&transition, &scalar(source, firing.require(source, "start")?)?)
    })
}

fn array(source: &Source, text: &str, steps: &mut Steps) -> Result<(), ReadError> {
    for_each_item(source, text, |item| match item.starts_with('{') {
        true => block(source, item, &Object::read(source, item, SPARE_KEYS)?, steps),
        false => steps.push(&string(source, item)?),
    })
}

fn for_each_item(
    source: &Source,
    text: &str,
    mut read: impl FnMut(&str) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let mut fault = None;
    let items = Items(|item: &str| read(item).map_err(|error| fault = Some(error)));
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let end = deserializer.deserialize_seq(items).and_then(|()| deserializer.end());
    end.map_err(|error| fault.unwrap_or_else(|| bad_json(source, text, &error)))
}

fn block(source: &Source, text: &str, object: &Object, steps: &mut Steps) -> Result<(), ReadError> {
    let times = object.require(source, "repeat")?;
    let word = scalar(source, times)?;
    let times = u64::read(&word.text, !times.starts_with('"')).map_err(|error| error.at(source.span_of(times)))?;
    steps.open(&text[..1])?;
    array(source, object.require(source, "sequence")?, steps)?;
    steps.close(times);
    Ok(())
}

fn scalar<'a>(source: &Source, raw: &'a str) -> Result<Word<'a>, ReadError> {
    if raw.starts_with('"') { string(source, raw) } else { Ok(Word::bare(raw)) }
}

fn string<'a>(source: &Source, raw: &'a str) -> Result<Word<'a>, ReadError> {
    let plain = raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|text| !text.contains('\\'));
    let text = match plain {
        Some(text) => text.into(),
        None => serde_json::from_str::<String>(raw).map_err(|error| bad_json(source, raw, &error))?.into(),
    };
    Ok(Word { raw, text })
}

fn bad_json(source: &Source, text: &str, error: &serde_json::Error) -> ReadError {
    let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = text.floor_char_boundary(line_start + error.column().saturating_sub(1));
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    let spot = &text[at..text.ceil_char_boundary(at + 1)];
    ReadError::new("bad-json", format!("the JSON cannot be read: {cause}")).at(source.span_of(spot))
}

/// An object's keys, still in their quotes, and values. Unlike a map it keeps their order and their duplicates.
struct Object<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Object<'a> {
    fn read(source: &Source, text: &'a str, most_keys: usize) -> Result<Self, ReadError> {
        let mut deserializer = serde_json::Deserializer::from_str(text);
        let object = deserializer.deserialize_map(Keys(most_keys));
        object.and_then(|object| deserializer.end().map(|()| object)).map_err(|error| bad_json(source, text, &error))
    }

    fn get(&self, key: &str) -> Option<&'a str> {
        self.with_key(key).next().map(|(_, value)| value)
    }

    fn require(&self, source: &Source, key: &str) -> Result<&'a str, ReadError> {
        if let Some((again, _)) = self.with_key(key).nth(1) {
            let message = format!("{} is given a second time", quoted(key));
            return Err(ReadError::new("duplicate-entry", message).at(source.span_of(again)));
        }
        self.get(key).ok_or_else(|| {
            let error = ReadError::new("missing-key", format!("this JSON object has no {}", quoted(key)));
            self.0.first().into_iter().fold(error, |error, (first, _)| error.at(source.span_of(first)))
        })
    }

    fn with_key(&self, key: &str) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.0.iter().copied().filter(move |(name, _)| name.get(1..name.len() - 1) == Some(key))
    }
}

/// Reads an object of at most so many keys.
struct Keys(usize);

impl<'de> Visitor<'de> for Keys {
    type Value = Object<'de>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Object<'de>, A::Error> {
        let mut entries = Vec::new();
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            if entries.len() == self.0 {
                return Err(Error::custom("this object has far more keys than there are nodes"));
            }
            entries.push((key.get(), value.get()));
        }
        Ok(Object(entries))
    }
}

/// Hands on the items of an array one by one, so that a long one takes no room.
struct Items<F>(F);

impl<'de, F: FnMut(&str) -> Result<(), ()>> Visitor<'de> for Items<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element::<&RawValue>()? {
            self.0(item.get()).map_err(|()| Error::custom("an item is refused"))?;
        }
        Ok(())
    }
}
