//! The reader: takes lines from a stream, and decides which prose is a title and which a fault.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::sync::Arc;

use super::block::{self, Outcome, Row, Run};
use super::json::{self, Document};
use super::line::{self, Columns, Line};
use super::mark::{Entry, Mark};
use super::record::Fault;
use super::{Format, ReadError, Record, alphabet};
use crate::{Error, Puzzle, Shape, Symbols};

const MEBIBYTE: usize = 1 << 20;
const MAX_LINE_BYTES: usize = MEBIBYTE;
const MAX_JSON_BYTES: usize = 16 * MEBIBYTE;

/// How far to look for the end of a line that is too long, before giving up on the input.
const MAX_SKIPPED_BYTES: u64 = 256 << 20;

/// The most lines of prose above the first grid, and above a later block. More might be a grid
/// in a form that we do not know, and must not vanish.
const MAX_HEADER_LINES: usize = 8;
const MAX_TITLE_LINES: usize = 3;

/// An iterator over the grids and puzzles in UTF-8 text.
///
/// A line may have up to 1 MiB, and a JSON value up to 16 MiB.
pub struct Reader<R> {
    source: R,
    format: Format,
    line: usize,
    buffer: Vec<u8>,
    /// The most bytes that the line in the buffer may have.
    limit: usize,
    ended: bool,
    ready: VecDeque<Result<Record, ReadError>>,
    /// Prose whose purpose the next lines will show, with its line numbers.
    prose: Vec<(usize, String)>,
    /// The prose above the first grid, once that has been met.
    header: Option<Vec<String>>,
    columns: Columns,
    run: Run,
    json: Option<Document>,
    /// Within a section of an `.sdk` file that holds a player's progress. A blank line ends it.
    in_other_section: bool,
    /// The last shape used, as building one is slow.
    shape: Option<Shape>,
    nine_digits: Arc<Symbols>,
}

impl<R: BufRead> Reader<R> {
    /// Reads `source`, whose grids have the shapes that `format` gives.
    pub fn new(source: R, format: Format) -> Self {
        Self {
            source,
            format,
            line: 0,
            buffer: Vec::new(),
            limit: MAX_LINE_BYTES,
            ended: false,
            ready: VecDeque::new(),
            prose: Vec::new(),
            header: None,
            columns: Columns::default(),
            run: Run::default(),
            json: None,
            in_other_section: false,
            shape: None,
            nine_digits: Arc::new(Symbols::standard(9)),
        }
    }

    /// Reads the next line into the buffer, or one byte more of it than its limit.
    fn read_line(&mut self) -> io::Result<()> {
        // The rest of a long line is skipped only now, after its error has gone out.
        if self.buffer.len() > self.limit && !self.buffer.ends_with(b"\n") {
            let mut rest = self.source.by_ref().take(MAX_SKIPPED_BYTES);
            rest.skip_until(b'\n')?;
            if rest.limit() == 0 {
                return Err(io::Error::other("the line does not end"));
            }
        }
        self.buffer.clear();
        self.line += 1;
        self.read_up_to(MAX_LINE_BYTES)?;
        if self.buffer.len() > self.limit
            && (self.json.is_some() || json::opens(&String::from_utf8_lossy(&self.buffer)))
        {
            self.read_up_to(MAX_JSON_BYTES)?;
        }
        Ok(())
    }

    fn read_up_to(&mut self, limit: usize) -> io::Result<()> {
        self.limit = limit;
        if !self.buffer.ends_with(b"\n") {
            let room = limit + 1 - self.buffer.len();
            let mut limited = self.source.by_ref().take(room as u64);
            limited.read_until(b'\n', &mut self.buffer)?;
        }
        Ok(())
    }

    fn advance(&mut self) -> Result<(), Fault> {
        self.read_line()
            .map_err(|error| Fault::Io(error.to_string()))?;
        if self.buffer.is_empty() {
            self.finish();
        } else if let Some(record) = self.clean_line() {
            self.ready.push_back(Ok(record));
        } else if self.header.is_none() && self.buffer.iter().filter(|&&byte| byte == 0).count() > 1
        {
            return Err(Fault::Binary);
        } else if self.buffer.len() > self.limit {
            let mebibytes = self.limit / MEBIBYTE;
            self.emit_line(Entry::of_fault(Fault::TooLong {
                what: "line",
                mebibytes,
            }));
        } else {
            let text = String::from_utf8_lossy(&self.buffer).into_owned();
            self.take_line(
                text.trim_start_matches('\u{FEFF}')
                    .trim_end_matches(['\n', '\r']),
            )?;
        }
        Ok(())
    }

    /// The fast path: a valid line of 81 digits and dots, or of 81 digits, in the midst of a batch.
    fn clean_line(&self) -> Option<Record> {
        let is_idle = self.run.is_empty() && self.prose.is_empty() && self.json.is_none();
        let bytes = self.buffer.trim_ascii_end();
        let shape = self.shape.as_ref().filter(|shape| shape.side() == 9)?;
        if !is_idle || self.in_other_section || bytes.len() != shape.cell_count() {
            return None;
        }
        let blank = if bytes.contains(&b'.') { b'.' } else { b'0' };
        let is_clean = |clean, &byte: &u8| clean & (byte == blank || matches!(byte, b'1'..=b'9'));
        if !bytes.iter().fold(true, is_clean) {
            return None;
        }
        let cells = bytes.iter().map(|byte| byte.checked_sub(b'1')).collect();
        Some(Record {
            id: None,
            line: self.line,
            puzzle: Puzzle::new(shape, cells).ok()?,
            solution: None,
            symbols: Arc::clone(&self.nine_digits),
        })
    }

    fn take_line(&mut self, text: &str) -> Result<(), Fault> {
        if self
            .json
            .as_ref()
            .is_some_and(|json| json.is_abandoned_by(text))
        {
            self.end_json();
        }
        let row = json::lone_row(text).filter(|_| self.json.is_none());
        let text = row.unwrap_or(text);
        if self.json.is_none() && json::opens(text) {
            self.end_run();
            self.json = Some(Document::new(self.line));
        }
        if let Some(json) = &mut self.json {
            if json.push(text) {
                self.end_json();
            } else if json.len() > MAX_JSON_BYTES {
                self.json = None;
                let mebibytes = MAX_JSON_BYTES / MEBIBYTE;
                return Err(Fault::TooLong {
                    what: "JSON value",
                    mebibytes,
                });
            }
        } else if let Some(is_other) = sdk_section(text) {
            self.end_run();
            self.in_other_section = is_other;
        } else if self.in_other_section {
            self.in_other_section = !text.trim().is_empty();
        } else {
            self.take_plain_line(text);
        }
        Ok(())
    }

    fn take_plain_line(&mut self, text: &str) {
        let finished = match line::classify(text, self.columns, self.format.fewest_cells()) {
            Line::Comment => None,
            Line::Gap => self.run.gap(),
            Line::Entry(entry) => return self.emit_line(entry),
            Line::Prose => return self.take_prose(text),
            Line::Short(cells) => {
                let row = Row {
                    line: self.line,
                    cells,
                };
                if row.is_grid(&self.format) {
                    return self.emit_line(Entry::of_cells(row.cells));
                }
                self.run.push(row)
            }
        };
        if let Some(rows) = finished {
            self.emit_rows(rows);
        }
    }

    fn take_prose(&mut self, text: &str) {
        self.end_run();
        let columns = Columns::of_header(text);
        // Below the names of the columns, prose is a row without a grid.
        if self.header.is_none() && self.columns.are_named() && !columns.are_named() {
            self.settle_prose(false);
        }
        let limit = match &self.header {
            // Files that were joined repeat their header.
            Some(header) if header.iter().any(|line| line == text) => return,
            Some(_) => MAX_TITLE_LINES,
            None => {
                self.columns = columns;
                MAX_HEADER_LINES
            }
        };
        self.prose.push((self.line, text.to_owned()));
        if self.prose.len() > limit {
            self.header.get_or_insert_default();
            self.settle_prose(false);
        }
    }

    /// Passes over the waiting prose if it is the header or a block's title, and reports it if not.
    fn settle_prose(&mut self, is_title: bool) {
        let prose = std::mem::take(&mut self.prose);
        if self.header.is_none() {
            let is_header = |text: &String| !is_title || id_in_title(text).is_none();
            self.header = Some(
                prose
                    .into_iter()
                    .map(|(_, text)| text)
                    .filter(is_header)
                    .collect(),
            );
        } else if !is_title {
            for (line, text) in prose {
                self.emit(line, Entry::of_fault(line::no_grid(&text)));
            }
        }
    }

    fn emit_line(&mut self, entry: Entry) {
        self.end_run();
        self.settle_prose(false);
        self.emit(self.line, entry);
    }

    fn end_run(&mut self) {
        let rows = self.run.take();
        self.emit_rows(rows);
    }

    fn emit_rows(&mut self, rows: Vec<Row>) {
        let entries = match block::resolve(rows, &self.format) {
            Outcome::Lines(entries) if entries.is_empty() => return,
            Outcome::Lines(entries) => {
                self.settle_prose(false);
                entries
            }
            Outcome::Blocks(mut entries) => {
                if let [(_, only)] = &mut entries[..] {
                    only.id = self.prose.last().and_then(|(_, title)| id_in_title(title));
                }
                self.settle_prose(true);
                entries
            }
        };
        for (line, entry) in entries {
            self.emit(line, entry);
        }
    }

    fn end_json(&mut self) {
        if let Some(json) = self.json.take() {
            self.settle_prose(false);
            for entry in json.entries() {
                self.emit(json.line, entry);
            }
        }
    }

    fn finish(&mut self) {
        self.end_json();
        self.end_run();
        self.header.get_or_insert_default();
        self.settle_prose(false);
        self.ended = true;
    }

    fn emit(&mut self, line: usize, Entry { id, grids }: Entry) {
        let record = grids.and_then(|grids| self.decode(line, grids));
        self.ready.push_back(match record {
            Ok(record) => Ok(Record { id, ..record }),
            Err(fault) => Err(ReadError { id, line, fault }),
        });
    }

    fn decode(&mut self, line: usize, mut grids: Vec<Vec<Mark>>) -> Result<Record, Fault> {
        grids
            .iter_mut()
            .for_each(|cells| alphabet::blank_out_crosses(cells));
        let cells = grids.first().map_or(0, Vec::len);
        if cells < self.format.fewest_cells() {
            return Err(Fault::TooShort(cells));
        }
        let shape = match self.shape.take() {
            Some(shape) if shape.cell_count() == cells => shape,
            _ => self.format.shape(cells)?,
        };
        let shape = self.shape.insert(shape);
        let side = shape.side();
        let is_odd_size = self.format.side().is_none() && side < 9;
        let (puzzle, solution, symbols) =
            alphabet::decode(&grids, shape).map_err(|fault| match fault {
                Fault::Rules(error @ Error::Symbol { .. }) if is_odd_size => {
                    Fault::OddSize { error, side }
                }
                other => other,
            })?;
        let symbols = Arc::new(symbols);
        Ok(Record {
            id: None,
            line,
            puzzle,
            solution,
            symbols,
        })
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && !self.ended {
            if let Err(fault) = self.advance() {
                self.prose.clear();
                self.finish();
                self.emit(self.line, Entry::of_fault(fault));
            }
        }
        self.ready.pop_front()
    }
}

/// If `line` heads a section of an `.sdk` file: whether that holds something other than the puzzle.
fn sdk_section(line: &str) -> Option<bool> {
    let name = line
        .trim()
        .strip_prefix('[')?
        .strip_suffix(']')?
        .to_lowercase();
    match name.as_str() {
        "puzzle" => Some(false),
        "state" | "pencilmarks" | "colours" | "colors" | "solution" => Some(true),
        _ => None,
    }
}

/// The id in a title such as `Grid 01`, or in our own `Grid 7: 17 clues`. A title without a number
/// is not an id, and nor is the header of a table.
fn id_in_title(title: &str) -> Option<String> {
    let title = title.trim();
    if let Some(id) = line::own_heading(title) {
        return Some(id.to_owned());
    }
    let is_numbered =
        title.ends_with(|c: char| c.is_ascii_digit()) && title.split(' ').count() <= 3;
    (is_numbered && !title.contains([',', ';', '\t', '|'])).then(|| title.to_owned())
}
