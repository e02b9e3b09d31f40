//! The probability of the unlikely move for every sum, as a table.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::Logistic;
use crate::engine::simd::portable::Portable;
use crate::engine::simd::vector::{BLOCK, Lanes, Vector};

/// For each distance from the parabola's vertex, how many draws make the unlikely move.
#[derive(Clone, Copy, Default)]
pub(super) struct Table(&'static [u16]);

impl Table {
    /// A table depends only on `stretch`, and its length falls as that grows. So all tables together
    /// take about a megabyte, and they are kept.
    pub(super) fn of(logistic: Logistic) -> Self {
        static KNOWN: Mutex<BTreeMap<i16, Table>> = Mutex::new(BTreeMap::new());
        let vertex = logistic.vertex.cast_unsigned();
        let entry = |distance: u16| {
            let odds = odds_at(logistic, (vertex - distance).cast_signed());
            // The least u with u + u·e ≥ 1.
            let least = (u32::from(u16::MAX) << 16).div_ceil((1 << 16) + u32::from(odds));
            u16::MAX - least as u16
        };
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        *known
            .entry(logistic.stretch)
            .or_insert_with(|| Self(Vec::from_iter((0..=vertex).map(entry)).leak()))
    }

    /// # Safety
    ///
    /// No lane of `distances` may be above the vertex that this table was made for.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) unsafe fn look_up<V: Vector>(self, distances: &Lanes, part: usize) -> V {
        let mut draws = [0; BLOCK];
        for (draws, distance) in draws.iter_mut().zip(&distances.0[part * V::LANES..][..V::LANES]) {
            // SAFETY: The pointer comes from a reference. A plain read would be replaced by taking
            // the lane out of a vector, which is slower.
            let distance = unsafe { std::ptr::read_volatile(distance) }.cast_unsigned();
            // SAFETY: The vertex is the last index.
            *draws = unsafe { self.0.get_unchecked(usize::from(distance)) }.cast_signed();
        }
        V::load(&draws, 0)
    }
}

fn odds_at(logistic: Logistic, sum: i16) -> u16 {
    let mut lanes = [0; BLOCK];
    logistic.odds([Portable::splat(sum)])[0].store(&mut lanes, 0);
    lanes[0].cast_unsigned()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::heuristics::logistic::Chance;

    fn first_lane(vector: Portable) -> i16 {
        let mut lanes = [0; BLOCK];
        vector.store(&mut lanes, 0);
        lanes[0]
    }

    #[test]
    #[allow(unsafe_code)]
    fn the_table_changes_the_move_at_the_same_draw_as_the_products() {
        for kappa in [0.001, 0.006, 0.05, 1.0] {
            let logistic = Logistic::new(kappa);
            let table = Table::of(logistic);
            for sum in i16::MIN..=i16::MAX {
                let sums = [Portable::splat(sum)];
                let distances = Lanes([first_lane(logistic.distances(sums)[0]); BLOCK]);
                // SAFETY: The distances and the table are of one `Logistic`.
                let draws = unsafe { table.look_up(&distances, 0) };
                let chances = [
                    Chance::Odds { sum: sums[0], odds: logistic.odds(sums)[0] },
                    Chance::Draws { sum: sums[0], draws },
                ];
                let is_unlikely = |draw: u16| {
                    let moves = chances
                        .map(|it| first_lane(it.decide(Portable::splat(draw.cast_signed()))));
                    assert_eq!(moves[0], moves[1], "{kappa}, {sum}");
                    (moves[0] != 0) == (sum < 0)
                };
                let unlikely_draws = first_lane(draws).cast_unsigned();
                let last_likely = u16::MAX - unlikely_draws;
                assert!(
                    !is_unlikely(last_likely) && last_likely.checked_add(1).is_none_or(is_unlikely),
                    "{kappa}, {sum}"
                );
            }
        }
    }
}
