//! Where agents leave numbers for their neighbours, and how the neighbours find them.

use super::vector::{BLOCK, Lanes};
use crate::model::{DEGREE, Graph};

/// A world is cut into bands of this many rows. Each has its own random streams and can go to its
/// own thread, so the number is part of the stream's version.
pub(super) const BAND_ROWS: usize = 16;

/// The layout of a board on which each agent has `STRIPS` numbers.
///
/// Agents stand in rows of `side` on every graph. A row of the board holds one strip of blocks for
/// each number, with a spare block before and after each strip. The cells next to a strip's ends
/// repeat its opposite ends, so that on the lattice a load shifted by one finds the neighbours.
#[derive(Clone, Copy)]
pub(super) struct Layout<const STRIPS: usize> {
    pub(super) side: usize,
}

/// An agent's move in each direction, as a mask.
pub(super) type MoveLayout = Layout<DEGREE>;
pub(super) type ReportLayout = Layout<1>;

impl<const STRIPS: usize> Layout<STRIPS> {
    #[inline(always)]
    pub(super) fn blocks_per_row(self) -> usize {
        self.side.div_ceil(BLOCK)
    }

    #[inline(always)]
    fn row_length(self) -> usize {
        STRIPS * (self.blocks_per_row() + 1) + 1
    }

    pub(super) fn band_length(self) -> usize {
        BAND_ROWS * self.row_length()
    }

    pub(super) fn empty_board(self) -> Vec<Lanes> {
        vec![Lanes::default(); self.side * self.row_length()]
    }

    #[inline(always)]
    pub(super) fn block(self, row: usize, strip: usize, block: usize) -> usize {
        row * self.row_length() + strip * (self.blocks_per_row() + 1) + 1 + block
    }

    /// Where the number of `agent` stands in [`cells`].
    pub(super) fn cell(self, agent: usize, strip: usize) -> usize {
        BLOCK * self.block(agent / self.side, strip, 0) + agent % self.side
    }

    #[inline(always)]
    pub(super) fn wrap(self, board: &mut [Lanes], row: usize, strip: usize) {
        let first = BLOCK * self.block(row, strip, 0);
        let cells: &mut [i16] = bytemuck::cast_slice_mut(board);
        cells[first - 1] = cells[first + self.side - 1];
        cells[first + self.side] = cells[first];
    }
}

#[inline(always)]
pub(super) fn cells(board: &[Lanes]) -> &[i16] {
    bytemuck::cast_slice(board)
}

/// For each direction, the number that the neighbour there has left for each agent of a block.
pub(super) type Inbox<'a> = [&'a [i16; BLOCK]; DEGREE];

/// Reads a board on behalf of a block of agents.
pub(super) trait Wiring: Sync {
    fn fetch<'a>(
        &self,
        board: &'a [i16],
        row: usize,
        block: usize,
        scratch: &'a mut [Lanes; DEGREE],
    ) -> Inbox<'a>;
}

/// On the lattice the neighbours' numbers already lie side by side.
impl<const STRIPS: usize> Wiring for Layout<STRIPS> {
    #[inline(always)]
    fn fetch<'a>(
        &self,
        board: &'a [i16],
        row: usize,
        block: usize,
        _scratch: &'a mut [Lanes; DEGREE],
    ) -> Inbox<'a> {
        let above = if row == 0 { self.side - 1 } else { row - 1 };
        let below = if row + 1 == self.side { 0 } else { row + 1 };
        let start = |row: usize, facing: usize| BLOCK * self.block(row, facing % STRIPS, block);
        let at = |start: usize| &board[start..start + BLOCK].as_chunks().0[0];
        [at(start(above, 2)), at(start(row, 3) + 1), at(start(below, 0)), at(start(row, 1) - 1)]
    }
}

/// On any other graph they are picked up one by one.
pub(super) struct Gather {
    blocks_per_row: usize,
    sources: Vec<[[u32; BLOCK]; DEGREE]>,
}

impl Gather {
    pub(super) fn new<const STRIPS: usize>(graph: &Graph, layout: Layout<STRIPS>) -> Self {
        let (side, blocks_per_row) = (layout.side, layout.blocks_per_row());
        let mut sources = vec![[[0; BLOCK]; DEGREE]; side * blocks_per_row];
        for agent in 0..side * side {
            let (row, column) = (agent / side, agent % side);
            let block = &mut sources[row * blocks_per_row + column / BLOCK];
            for (direction, lanes) in block.iter_mut().enumerate() {
                let (neighbour, facing) = graph.across(agent, direction);
                lanes[column % BLOCK] = layout.cell(neighbour, facing % STRIPS) as u32;
            }
        }
        Self { blocks_per_row, sources }
    }
}

impl Wiring for Gather {
    #[inline(always)]
    fn fetch<'a>(
        &self,
        board: &'a [i16],
        row: usize,
        block: usize,
        scratch: &'a mut [Lanes; DEGREE],
    ) -> Inbox<'a> {
        gather(board, &self.sources[row * self.blocks_per_row + block], scratch);
        scratch.each_ref().map(|lanes| &lanes.0)
    }
}

#[inline(never)]
fn gather(board: &[i16], sources: &[[u32; BLOCK]; DEGREE], into: &mut [Lanes; DEGREE]) {
    for (lanes, sources) in into.iter_mut().zip(sources) {
        for (lane, &source) in lanes.0.iter_mut().zip(sources) {
            *lane = board[source as usize];
        }
    }
}
