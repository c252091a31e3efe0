//! The MPS reader.
//!
//! Free and fixed MPS differ only in how a line splits into fields. A file is read as free first.
//! A space inside a name then gives a wrong number of fields, and it is read again as fixed.

use std::collections::HashSet;

use super::draft::{Draft, Parsed, as_bound, as_bounds, decimal_sum, number, sense};
use super::error::excerpt;
use super::{ReadError, ReadErrorKind};
use crate::error::finite;
use crate::{Bounds, Column, Model, Row};

/// The character positions of the six fields of fixed MPS.
pub(super) const FIELDS: [std::ops::Range<usize>; 6] =
    [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    Free,
    Fixed,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Section {
    #[default]
    Start,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Sides,
    Ranges,
    Bounds,
    End,
}

/// What a row's bounds are made from.
#[derive(Clone, Copy)]
struct Limits {
    kind: u8,
    side: Option<f64>,
    range: Option<f64>,
}

impl Limits {
    fn bounds(self) -> Bounds {
        let side = self.side.unwrap_or(0.0);
        let plus = |shift| decimal_sum(side, shift);
        match (self.kind, self.range) {
            (b'N', _) => Bounds::FREE,
            (b'L', None) => Bounds::from(..=side),
            (b'G', None) => Bounds::from(side..),
            (_, None) => Bounds::from(side),
            (b'L', Some(range)) => Bounds::new(plus(-range.abs()), side),
            (b'G', Some(range)) => Bounds::new(side, plus(range.abs())),
            (_, Some(range)) => Bounds::new(plus(range.min(0.0)), plus(range.max(0.0))),
        }
    }
}

#[derive(Default)]
struct Reader<'a> {
    draft: Draft<'a>,
    section: Section,
    line: usize,
    /// The objective's name, and whether its row has been seen.
    objective: Option<&'a str>,
    has_objective: bool,
    limits: Vec<Limits>,
    /// The name of the current column, or of the section's vector.
    current: &'a str,
    in_integer_block: bool,
    with_bound: HashSet<Column>,
    with_lower_bound: HashSet<Column>,
}

/// Reads either layout. If both fail, the one that got further explains why.
pub(super) fn parse_either(text: &str) -> Result<Model, ReadError> {
    parse(text, Layout::Free).or_else(|free| {
        parse(text, Layout::Fixed)
            .map_err(|fixed| if fixed.line > free.line { fixed } else { free })
    })
}

pub(super) fn parse(text: &str, layout: Layout) -> Result<Model, ReadError> {
    let mut reader = Reader::default();
    let mut fields = Vec::new();
    for line in text.lines() {
        reader.line += 1;
        if line.starts_with('*') || line.trim().is_empty() {
            continue;
        }
        reader
            .read_line(line, layout, &mut fields)
            .map_err(|kind| kind.at(reader.line))?;
    }
    if reader.section != Section::End {
        return Err(ReadErrorKind::Truncated("ENDATA").at(reader.line.max(1)));
    }
    reader.finish()
}

/// The nonempty fields of a line, up to a `$` comment.
fn split<'a>(line: &'a str, layout: Layout, fields: &mut Vec<&'a str>) -> Parsed<()> {
    fields.clear();
    if layout == Layout::Free {
        fields.extend(line.split_whitespace().take_while(|&field| field != "$"));
        return Ok(());
    }
    let offset = |place| {
        line.char_indices()
            .nth(place)
            .map_or(line.len(), |(offset, _)| offset)
    };
    let mut end = 0;
    for (index, field) in FIELDS.iter().enumerate() {
        // The last field may overflow. Any other overflow would silently lose digits.
        let field = offset(field.start)..if index == 5 {
            offset(72)
        } else {
            offset(field.end)
        };
        if !line[end..field.start].trim().is_empty() {
            return Err(ReadErrorKind::expected(
                "fields in the columns of fixed MPS",
                line,
            ));
        }
        end = field.end;
        match line[field].trim() {
            "" => {}
            text if text.starts_with('$') && (index == 2 || index == 4) => break,
            text => fields.push(text),
        }
    }
    Ok(())
}

impl<'a> Reader<'a> {
    fn read_line(
        &mut self,
        line: &'a str,
        layout: Layout,
        fields: &mut Vec<&'a str>,
    ) -> Parsed<()> {
        if self.read_header(line)? || line.trim_start().starts_with("* ") {
            return Ok(());
        }
        match self.section {
            Section::End => return Ok(()),
            Section::Sense => return self.read_sense(line),
            Section::ObjectiveName => {
                self.objective = Some(line.trim());
                return Ok(());
            }
            _ => split(line, layout, fields)?,
        }
        let expected = |what| Err(ReadErrorKind::expected(what, line));
        match (self.section, &fields[..]) {
            (_, []) => Ok(()),
            (Section::Rows, &[kind, name]) => self.read_row(kind, name),
            (Section::Rows, _) => expected("a row's type and name"),
            (Section::Columns, &[_, "'MARKER'", marker]) => self.read_marker(marker),
            (Section::Columns, &[name, _, _] | &[name, _, _, _, _]) => {
                self.read_entries(name, &fields[1..])
            }
            (Section::Columns, [_, _] | [_, _, _, _])
                if line.starts_with("            ") && !self.current.is_empty() =>
            {
                self.read_entries(self.current, fields)
            }
            (Section::Columns, _) => expected("a column, then one or two rows with a value each"),
            (Section::Sides | Section::Ranges, [_, _] | [_, _, _, _]) => self.read_limits(fields),
            (Section::Sides | Section::Ranges, &[vector, _, _] | &[vector, _, _, _, _]) => {
                self.enter_vector(vector)?;
                self.read_limits(&fields[1..])
            }
            (Section::Sides | Section::Ranges, _) => {
                expected("a name, then one or two rows with a value each")
            }
            (Section::Bounds, [kind, rest @ ..]) => self.read_bound(kind, rest, line),
            _ => expected("a section such as NAME or ROWS"),
        }
    }

    /// Returns whether the line opens a section.
    fn read_header(&mut self, line: &'a str) -> Parsed<bool> {
        let is_indented = line.starts_with(char::is_whitespace);
        let (word, rest) = line
            .trim()
            .split_once(char::is_whitespace)
            .unwrap_or((line.trim(), ""));
        let rest = rest.trim();
        let is_preamble = matches!(
            self.section,
            Section::Start | Section::Sense | Section::ObjectiveName
        );
        if is_indented && !rest.is_empty() && !is_preamble {
            return Ok(false);
        }
        let unsupported = |what| Err(ReadErrorKind::Unsupported(what));
        let next = match word.to_ascii_uppercase().as_str() {
            "QUADOBJ" | "QMATRIX" | "QSECTION" | "QCMATRIX" => {
                return unsupported("quadratic terms");
            }
            "CSECTION" => return unsupported("conic constraints"),
            "SOS" | "SETS" => return unsupported("special ordered sets"),
            "INDICATORS" => return unsupported("indicator constraints"),
            "GENCONS" | "PWLOBJ" => return unsupported("piecewise and general constraints"),
            "NAME" | "ROWS" if self.section == Section::End => {
                return unsupported("several models in a file");
            }
            _ if self.section == Section::End => return Ok(false),
            "NAME" if is_preamble => {
                self.draft.model.set_name(rest);
                Section::Start
            }
            "OBJSENSE" | "OBJSENS" if rest.is_empty() => Section::Sense,
            "OBJSENSE" | "OBJSENS" => self.read_sense(rest).map(|()| Section::Start)?,
            "OBJNAME" if is_preamble => {
                self.objective = (!rest.is_empty()).then_some(rest);
                Section::ObjectiveName
            }
            // Free MPS need not indent its data, and a vector is often named like its section.
            _ if rest.contains(char::is_whitespace) => return Ok(false),
            "ROWS" | "LAZYCONS" | "USERCUTS" => Section::Rows,
            "COLUMNS" => Section::Columns,
            "RHS" => Section::Sides,
            "RANGES" => Section::Ranges,
            "BOUNDS" => Section::Bounds,
            "ENDATA" => Section::End,
            _ if rest.is_empty() && !is_indented && !is_preamble => {
                return Err(ReadErrorKind::expected(
                    "a section such as RHS, BOUNDS or ENDATA",
                    line,
                ));
            }
            _ => return Ok(false),
        };
        if next == Section::Columns
            && !self.has_objective
            && let Some(name) = self.objective
        {
            return Err(ReadErrorKind::UnknownRow(excerpt(name)));
        }
        (self.section, self.current) = (next, "");
        Ok(true)
    }

    fn read_sense(&mut self, word: &str) -> Parsed<()> {
        let found = sense(word.trim()).ok_or_else(|| ReadErrorKind::expected("MIN or MAX", word));
        self.draft.model.set_sense(found?);
        Ok(())
    }

    fn read_row(&mut self, kind: &str, name: &'a str) -> Parsed<()> {
        let kind = match kind.to_ascii_uppercase().as_bytes() {
            &[kind @ (b'N' | b'L' | b'G' | b'E')] => kind,
            _ => return Err(ReadErrorKind::expected("a row type N, L, G or E", kind)),
        };
        let is_objective = self
            .objective
            .map_or(kind == b'N', |objective| objective == name);
        if !is_objective {
            let limits = Limits {
                kind,
                side: None,
                range: None,
            };
            self.draft.add_row(name, limits.bounds(), Vec::new())?;
            self.limits.push(limits);
        } else if self.has_objective || self.draft.rows.contains_key(name) {
            return Err(ReadErrorKind::Duplicate(format!("row {:?}", excerpt(name))));
        } else {
            (self.objective, self.has_objective) = (Some(name), true);
        }
        Ok(())
    }

    /// The row with this name, or `None` for the objective.
    fn row(&self, name: &str) -> Parsed<Option<Row>> {
        match self.draft.rows.get(name) {
            Some(&row) => Ok(Some(row)),
            None if self.objective == Some(name) => Ok(None),
            None => Err(ReadErrorKind::UnknownRow(excerpt(name))),
        }
    }

    fn read_marker(&mut self, marker: &str) -> Parsed<()> {
        self.in_integer_block = match marker {
            "'INTORG'" => true,
            "'INTEND'" => false,
            "'SOSORG'" => return Err(ReadErrorKind::Unsupported("special ordered sets")),
            _ => return Err(ReadErrorKind::expected("'INTORG' or 'INTEND'", marker)),
        };
        Ok(())
    }

    fn read_entries(&mut self, name: &'a str, pairs: &[&str]) -> Parsed<()> {
        self.current = name;
        let column = self.draft.column(name)?;
        self.draft.model.columns[column.index()].integer |= self.in_integer_block;
        for &[row_name, value] in pairs.as_chunks().0 {
            let (row, value) = (self.row(row_name)?, finite(number(value)?)?);
            let model = &mut self.draft.model;
            let is_new = match row {
                _ if value == 0.0 => true,
                None => std::mem::replace(&mut model.columns[column.index()].cost, value) == 0.0,
                Some(row) => {
                    let entries = &mut model.rows[row.index()].entries;
                    let place = entries.binary_search_by_key(&column, |entry| entry.0);
                    place
                        .map_err(|place| entries.insert(place, (column, value)))
                        .is_err()
                }
            };
            if !is_new {
                let (column, row) = (excerpt(name), excerpt(row_name));
                return Err(ReadErrorKind::Duplicate(format!(
                    "column {column:?} in row {row:?}"
                )));
            }
        }
        Ok(())
    }

    /// Some programs read only a section's first vector and others merge them, so two are refused.
    fn enter_vector(&mut self, name: &'a str) -> Parsed<()> {
        if self.current.is_empty() || self.current == name {
            self.current = name;
            Ok(())
        } else {
            Err(ReadErrorKind::expected(
                "one vector name in the whole section",
                name,
            ))
        }
    }

    fn read_limits(&mut self, pairs: &[&str]) -> Parsed<()> {
        let is_side = self.section == Section::Sides;
        for &[name, value] in pairs.as_chunks().0 {
            let (row, value) = (self.row(name)?, number(value)?);
            let Some(row) = row else {
                if is_side {
                    self.draft.model.set_offset(0.0 - value)?;
                }
                continue;
            };
            let limits = &mut self.limits[row.index()];
            let (slot, what) = match is_side {
                true => (&mut limits.side, "right-hand side"),
                false => (&mut limits.range, "range"),
            };
            if slot
                .replace(as_bound(value))
                .is_some_and(|old| old != as_bound(value))
            {
                return Err(ReadErrorKind::Duplicate(format!(
                    "the {what} of row {:?}",
                    excerpt(name)
                )));
            }
            self.draft
                .model
                .set_row_bounds(row, as_bounds(limits.bounds()))?;
        }
        Ok(())
    }

    fn read_bound(&mut self, kind: &str, rest: &[&'a str], line: &str) -> Parsed<()> {
        let kind = kind.to_ascii_uppercase();
        let needs_value = !matches!(kind.as_str(), "FR" | "MI" | "PL" | "BV" | "SC" | "SI");
        let is_column = |name| self.draft.columns.contains_key(name);
        let (vector, name, value) = match *rest {
            [vector, name, value] => (vector, name, Some(value)),
            [vector, name] if !needs_value && (is_column(name) || !is_column(vector)) => {
                (vector, name, None)
            }
            [name, value] if is_column(name) || !is_column(value) => {
                (self.current, name, Some(value))
            }
            [name] if !needs_value => (self.current, name, None),
            _ => {
                return Err(ReadErrorKind::expected(
                    "a bound's type, name, column and value",
                    line,
                ));
            }
        };
        self.enter_vector(vector)?;
        let known = self.draft.columns.get(name);
        let column = *known.ok_or_else(|| ReadErrorKind::UnknownColumn(excerpt(name)))?;
        self.apply_bound(&kind, column, value.map(number).transpose()?.map(as_bound))
    }

    fn apply_bound(&mut self, kind: &str, column: Column, value: Option<f64>) -> Parsed<()> {
        let (below, above) = (Some(f64::NEG_INFINITY), Some(f64::INFINITY));
        // By an old convention, a negative upper bound removes the default lower one.
        let frees_lower = value < Some(0.0) && !self.with_lower_bound.contains(&column);
        let (lower, upper) = match kind {
            "LO" | "LI" => (value, None),
            "UP" | "UI" => (below.filter(|_| frees_lower), value),
            "FX" => (value, value),
            "FR" => (below, above),
            "MI" => (below, None),
            "PL" => (None, above),
            "BV" => (Some(0.0), Some(1.0)),
            "SC" | "SI" => {
                self.draft.semi_continuous.push((column, self.line));
                (None, value.filter(|&value| value != 0.0).or(above))
            }
            _ => {
                return Err(ReadErrorKind::expected(
                    "a bound type such as UP, LO, FX or FR",
                    kind,
                ));
            }
        };
        self.draft.model.columns[column.index()].integer |=
            matches!(kind, "LI" | "UI" | "BV" | "SI");
        self.with_bound.insert(column);
        if lower.is_some() {
            self.with_lower_bound.insert(column);
        }
        self.draft.set_bounds(column, lower, upper)
    }

    /// An integer column that the bounds never mention is binary, as in CPLEX and HiGHS.
    fn finish(mut self) -> Result<Model, ReadError> {
        for (index, column) in self.draft.model.columns.iter_mut().enumerate() {
            if column.integer && !self.with_bound.contains(&Column::new(index)) {
                column.bounds.upper = 1.0;
            }
        }
        self.draft.finish()
    }
}
