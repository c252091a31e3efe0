//! The candidates of a 9x9 puzzle, one word for each digit in each band, and their propagation.
//!
//! Within a band a digit takes one mini-row of each row and of each box, so its nine mini-rows form
//! a 3x3 matrix that needs a perfect matching. One table look-up removes every mini-row that is in
//! none, which covers hidden singles and locked candidates in rows and boxes. A second look-up
//! clears a column that the band has claimed from the other two bands.

/// The 27 cells of a band, row by row.
const BAND: u32 = (1 << 27) - 1;
/// The first row of a band.
const ROW: u32 = 0o777;
/// The first column of a band.
const COLUMN: u32 = 0o001_001_001;
/// The first box of a band.
const BOX: u32 = 0o007_007_007;

/// For the cells of a row, which of its three mini-rows they touch.
static MINI_ROWS: [u8; 512] = {
    let mut table = [0; 512];
    let mut row = 0;
    while row < 512 {
        table[row] = (row & 0o7 != 0) as u8
            | ((row & 0o70 != 0) as u8) << 1
            | ((row & 0o700 != 0) as u8) << 2;
        row += 1;
    }
    table
};

/// For a set of mini-rows, the cells of those that lie in a perfect matching of rows and boxes.
static MATCHED: [u32; 512] = {
    let matchings = [
        [0, 4, 8],
        [0, 5, 7],
        [1, 3, 8],
        [1, 5, 6],
        [2, 3, 7],
        [2, 4, 6],
    ];
    let mut table = [0; 512];
    let mut index = 0;
    while index < 512 * 6 {
        let (present, [a, b, c]) = (index / 6, matchings[index % 6]);
        if (present >> a) & (present >> b) & (present >> c) & 1 == 1 {
            table[present] |= 7 << (3 * a) | 7 << (3 * b) | 7 << (3 * c);
        }
        index += 1;
    }
    table
};

/// For the columns that a digit may take in one band, the cells it may still take in another.
static UNCLAIMED: [u32; 512] = {
    let mut table = [BAND; 512];
    let mut index = 0;
    while index < 512 * 3 {
        let columns = (index / 3) as u32 & 7 << (index % 3 * 3);
        if columns.is_power_of_two() {
            table[index / 3] &= !(columns * COLUMN);
        }
        index += 1;
    }
    table
};

/// For the cells that a digit may take in a row, the cell if there is just one, else nothing.
static SINGLE: [u16; 512] = {
    let mut table = [0; 512];
    let mut column = 0;
    while column < 9 {
        table[1 << column] = 1 << column;
        column += 1;
    }
    table
};

/// A set of cells for each band and digit. Full grids are written this way too.
pub(super) type Planes = [[u32; 9]; 3];

/// Some digit or cell has no candidate left.
pub(super) struct Contradiction;

/// A partly solved puzzle.
#[derive(Clone, Copy)]
pub(super) struct Board {
    candidates: Planes,
    /// Each word of `candidates` as it was when last propagated.
    propagated: Planes,
    /// The cells of each band that have no digit yet.
    open: [u32; 3],
}

/// The three bands of a set of cells.
pub(super) fn bands_of(cells: u128) -> [u32; 3] {
    [0, 27, 54].map(|shift| (cells >> shift) as u32 & BAND)
}

impl Board {
    /// The puzzle whose clues are `givens`. Clues that clash show when it is propagated.
    pub(super) fn new(givens: &Planes) -> Self {
        let mut candidates = [[0; 9]; 3];
        for (candidates, givens) in candidates.iter_mut().zip(givens) {
            let filled = givens.iter().fold(0, |filled, given| filled | given);
            for (candidate, &given) in candidates.iter_mut().zip(givens) {
                // Adding 0o777 to a row of clues carries out of it unless it is empty.
                let carries = ((given & 0o777_000_777) + 0o777_000_777) & 0o1_000_001_000
                    | ((given & 0o777_000) + 0o777_000) & 0o1_000_000;
                let rows = carries - (carries >> 9);
                *candidate = BAND & !filled & !rows | given;
            }
        }
        Self {
            candidates,
            propagated: [[u32::MAX; 9]; 3],
            open: [BAND; 3],
        }
    }

    /// The candidates; of a solved board, the solution.
    pub(super) fn planes(&self) -> &Planes {
        &self.candidates
    }

    /// Puts `digit` in `cell`, a single bit of `band`.
    pub(super) fn place(&mut self, band: usize, digit: usize, cell: u32) {
        let index = cell.trailing_zeros();
        let peers = ROW << (index / 9 * 9) | BOX << (index % 9 / 3 * 3);
        self.candidates[band][digit] &= !peers | cell;
    }

    /// Rules `digit` out of `cell`, a single bit of `band`.
    pub(super) fn exclude(&mut self, band: usize, digit: usize, cell: u32) {
        self.candidates[band][digit] &= !cell;
    }

    /// Draws all cheap conclusions. Returns a cell to branch on, with its band, or nothing if solved.
    pub(super) fn propagate(&mut self) -> Result<Option<(usize, u32)>, Contradiction> {
        loop {
            while self.sweep::<0>()? | self.sweep::<1>()? | self.sweep::<2>()? {}
            if self.open == [0; 3] {
                return Ok(None);
            }
            let mut pairs = [0; 3];
            let mut placed = false;
            for (band, pairs) in pairs.iter_mut().enumerate() {
                let (mut once, mut twice, mut thrice) = (0, 0, 0);
                for cells in self.candidates[band] {
                    thrice |= twice & cells;
                    twice |= once & cells;
                    once |= cells;
                }
                if once != BAND {
                    return Err(Contradiction);
                }
                *pairs = twice & !thrice;
                let singles = self.open[band] & !twice;
                placed |= singles != 0;
                self.place_singles(band, singles)?;
            }
            if !placed {
                return Ok(Some(self.branching_cell(pairs)));
            }
        }
    }

    /// Propagates each digit of a band whose candidates have changed, and says if there was one.
    #[inline(always)]
    fn sweep<const B: usize>(&mut self) -> Result<bool, Contradiction> {
        let mut changed = false;
        for digit in 0..9 {
            let cells = self.candidates[B][digit];
            if cells == self.propagated[B][digit] {
                continue;
            }
            changed = true;
            let row = |cells: u32, row: u32| (cells >> (9 * row) & ROW) as usize;
            let mini_rows = |index| usize::from(MINI_ROWS[row(cells, index)]) << (3 * index);
            let cells = cells & MATCHED[(mini_rows(0) | mini_rows(1) | mini_rows(2)) & 511];
            if cells == 0 {
                return Err(Contradiction);
            }
            let unclaimed = UNCLAIMED[row(cells, 0) | row(cells, 1) | row(cells, 2)];
            self.candidates[(B + 1) % 3][digit] &= unclaimed;
            self.candidates[(B + 2) % 3][digit] &= unclaimed;
            let single = |index| u32::from(SINGLE[row(cells, index)]) << (9 * index);
            let solved = single(0) | single(1) | single(2);
            self.open[B] &= !solved;
            for other in &mut self.candidates[B] {
                *other &= !solved;
            }
            self.candidates[B][digit] = cells;
            self.propagated[B][digit] = cells;
        }
        Ok(changed)
    }

    /// Fills cells that have one candidate.
    fn place_singles(&mut self, band: usize, mut singles: u32) -> Result<(), Contradiction> {
        while singles != 0 {
            let cell = singles & singles.wrapping_neg();
            singles ^= cell;
            let digits = self.digits_at(band, cell);
            if digits == 0 {
                return Err(Contradiction);
            }
            self.place(band, digits.trailing_zeros() as usize, cell);
        }
        Ok(())
    }

    /// The candidates of a cell, one bit a digit.
    pub(super) fn digits_at(&self, band: usize, cell: u32) -> u32 {
        let has = |digit: usize| u32::from(self.candidates[band][digit] & cell != 0) << digit;
        (0..9).fold(0, |digits, digit| digits | has(digit))
    }

    /// A cell with two candidates if there is one, else an open cell with the fewest.
    fn branching_cell(&self, pairs: [u32; 3]) -> (usize, u32) {
        if let Some(band) = pairs.iter().position(|&cells| cells != 0) {
            return (band, 1 << pairs[band].trailing_zeros());
        }
        (0..81)
            .map(|cell| (cell / 27, 1 << (cell % 27)))
            .filter(|&(band, cell)| self.open[band] & cell != 0)
            .min_by_key(|&(band, cell)| self.digits_at(band, cell).count_ones())
            .expect("an unsolved board has an open cell")
    }
}
