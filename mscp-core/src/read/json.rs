//! Grids in JSON: an array of rows or of cells, an object with a grid in it, or a list of these.

use serde_json::{Map, Value};

use super::format::SMALL_GRID;
use super::line::cells_of;
use super::mark::{Entry, Mark, distinct, has_large_symbol};
use super::record::Fault;
use crate::Shape;

/// The fields that may hold the puzzle, and those that may hold its solution, best first.
const PUZZLE_FIELDS: [&str; 4] = ["puzzle", "quiz", "board", "rows"];
const SOLUTION_FIELDS: [&str; 4] = ["grid", "solution", "minlex", "witness"];

/// The text of one JSON value, gathered line by line until its brackets close.
pub(super) struct Document {
    pub(super) line: usize,
    text: String,
    depth: isize,
}

/// Whether `line` opens a JSON value, unlike the heading `[Puzzle]` or the id in `[7] 1234...`.
pub(super) fn opens(line: &str) -> bool {
    let line = line.trim();
    let Some(rest) = line.strip_prefix('[') else {
        return line.starts_with('{');
    };
    let rest = rest.trim_start();
    rest.is_empty()
        || rest.starts_with(['[', '{', '"'])
        || (rest.contains(',') && !rest.contains("] "))
}

/// The inside of `line` if it is one row of an array, such as `[5, 3, 0, 0],`.
pub(super) fn lone_row(line: &str) -> Option<&str> {
    let inside = line
        .trim()
        .trim_end_matches(',')
        .strip_prefix('[')?
        .strip_suffix(']')?;
    let cells = inside.split(',').count();
    let is_cell = |word: &str| Mark::of_word(word.trim().trim_matches('"')).is_some();
    ((2..=Shape::MAX_SIDE).contains(&cells) && inside.split(',').all(is_cell)).then_some(inside)
}

impl Document {
    pub(super) fn new(line: usize) -> Self {
        Self {
            line,
            text: String::new(),
            depth: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether `line` is the next of a file with one object a line, after one that was cut short.
    pub(super) fn is_abandoned_by(&self, line: &str) -> bool {
        self.text.starts_with('{') && line.starts_with('{')
    }

    /// Adds a line, and says whether the value is complete.
    pub(super) fn push(&mut self, line: &str) -> bool {
        let (mut in_string, mut escaped) = (false, false);
        for byte in line.bytes() {
            match byte {
                b'"' if !escaped => in_string = !in_string,
                b'[' | b'{' if !in_string => self.depth += 1,
                b']' | b'}' if !in_string => self.depth -= 1,
                _ => {}
            }
            escaped = byte == b'\\' && !escaped;
        }
        self.text.extend([line, "\n"]);
        self.depth <= 0 || in_string
    }

    pub(super) fn entries(&self) -> Vec<Entry> {
        let mut entries = Vec::new();
        match serde_json::from_str(&self.text) {
            Ok(value) => gather(&value, &mut entries),
            Err(error) => entries.push(Entry::of_fault(Fault::Json(error.to_string()))),
        }
        if entries.is_empty() {
            entries.push(Entry::of_fault(Fault::EmptyJson));
        }
        entries
    }
}

fn gather(value: &Value, entries: &mut Vec<Entry>) {
    match (value, grid(value)) {
        (_, Some(cells)) => entries.push(Entry {
            id: None,
            grids: cells.map(|cells| vec![cells]),
        }),
        (Value::Array(items), None) => items.iter().for_each(|item| gather(item, entries)),
        (Value::Object(fields), None) => gather_object(fields, entries),
        _ => entries.push(Entry::of_fault(Fault::EmptyJson)),
    }
}

fn gather_object(fields: &Map<String, Value>, entries: &mut Vec<Entry>) {
    let field = |name: &str| {
        let named = fields
            .iter()
            .find(|(key, _)| key.eq_ignore_ascii_case(name));
        named
            .map(|(_, value)| value)
            .filter(|value| !value.is_null())
    };
    let id = ["id", "name"]
        .into_iter()
        .find_map(field)
        .map(|id| match id {
            Value::String(text) => text.clone(),
            other => other.to_string(),
        });
    // A number under one of these names is no grid, but a nested value must be one.
    let meant_as_grid = |value: &Value| {
        let is_nested = value.is_object() || value.is_array();
        grid(value).or(is_nested.then_some(Err(Fault::EmptyJson)))
    };
    let first_grid = |names: [&str; 4]| names.into_iter().filter_map(field).find_map(meant_as_grid);
    let grids: Vec<_> = [PUZZLE_FIELDS, SOLUTION_FIELDS]
        .into_iter()
        .filter_map(first_grid)
        .collect();
    let lists: Vec<_> = ["puzzles", "grids"].into_iter().filter_map(field).collect();
    if !grids.is_empty() {
        let grids = grids.into_iter().collect();
        entries.push(Entry { id, grids });
    } else if lists.is_empty() {
        let grids = Err(Fault::EmptyJson);
        entries.push(Entry { id, grids });
    } else {
        lists.into_iter().for_each(|list| gather(list, entries));
    }
}

/// The mark of a value that stands for one cell, be it a valid one or not.
fn cell(value: &Value) -> Option<Mark> {
    const UNKNOWN: Option<Mark> = Some(Mark::Other('?'));
    match value {
        Value::Null => Some(Mark::Blank),
        Value::Number(number) => Mark::of_word(&number.to_string()).or(UNKNOWN),
        Value::String(word) => Mark::of_word(word.trim()),
        _ => None,
    }
}

/// The cells of a string, or of an array of cells.
fn cells(value: &Value) -> Option<Vec<Mark>> {
    match value {
        Value::String(text) => Some(cells_of(text)),
        Value::Array(items) if !items.is_empty() => items.iter().map(cell).collect(),
        _ => None,
    }
}

/// The cells of `value` if it is one grid, and not a list of grids.
fn grid(value: &Value) -> Option<Result<Vec<Mark>, Fault>> {
    if let Some(cells) = cells(value) {
        return Some(Ok(cells));
    }
    let rows: Vec<_> = value.as_array()?.iter().map(cells).collect::<Option<_>>()?;
    let is_whole_grid = |row: &Vec<Mark>| {
        let filled = row.iter().filter(|mark| mark.is_filled()).count();
        row.len() > Shape::MAX_SIDE || (row.len() >= SMALL_GRID && filled > distinct(row).len() + 1)
    };
    let may_be_small_grid = |row: &Vec<Mark>| {
        row.len() >= SMALL_GRID && row.len().isqrt().pow(2) == row.len() && !has_large_symbol(row)
    };
    if rows.iter().any(is_whole_grid) || rows.iter().all(may_be_small_grid) {
        return None;
    }
    Some(match rows.iter().find(|row| row.len() != rows.len()) {
        Some(row) => Err(Fault::RowCount {
            rows: rows.len(),
            width: row.len(),
        }),
        None => Ok(rows.concat()),
    })
}
