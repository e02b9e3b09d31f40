//! Selection and mutation.

use super::Scene;
use super::vector::{Job, Vector};
use crate::model::luck::{Luck, Purpose};
use crate::model::{DEGREE, Genome};

/// Fills one band's places with children.
///
/// Every place takes the same two draws whatever happens, so two branches of a run share their luck.
pub(super) struct Births<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) fitness: &'a [f64],
    /// The slots of the genes that can mutate.
    pub(super) slots: &'a [usize],
    pub(super) band: usize,
    pub(super) first_agent: usize,
    pub(super) children: &'a mut [Genome],
}

impl Job for Births<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { scene, fitness, slots, band, first_agent, children } = self;
        let &Scene { params, graph, population, generation } = scene;
        let mut luck = Luck::new(params.seed, Purpose::Births, generation, band);
        let p_mut = params.p_mut;
        for (child, agent) in children.iter_mut().zip(first_agent..) {
            let [north, east, south, west] = graph.neighbours(agent);
            let candidates = [agent, north, east, south, west];
            let draw = luck.bits();
            let weights =
                [fitness[agent], fitness[north], fitness[east], fitness[south], fitness[west]];
            *child = population[candidates[lottery(weights, (draw >> 32) as u32)]];
            if luck.chance(p_mut) {
                let bits = 8 * slots.len() as u64;
                child.flip(slots, ((u64::from(draw as u32) * bits) >> 32) as usize);
            }
        }
    }
}

/// Picks a candidate in proportion to its weight, or uniformly if all weights are 0.
#[inline(always)]
fn lottery(weights: [f64; DEGREE + 1], draw: u32) -> usize {
    let mut bounds = weights;
    for i in 1..bounds.len() {
        bounds[i] += bounds[i - 1];
    }
    if bounds[DEGREE] == 0.0 {
        return ((u64::from(draw) * bounds.len() as u64) >> 32) as usize;
    }
    let ticket = f64::from(draw) / (1u64 << 32) as f64 * bounds[DEGREE];
    bounds[..DEGREE].iter().map(|&bound| usize::from(bound <= ticket)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parents_are_drawn_in_proportion_to_fitness() {
        let wins = |weights| {
            let mut wins = [0; 5];
            (0..1000).for_each(|step| wins[lottery(weights, step * 4_294_967 + 2_000_000)] += 1);
            wins
        };
        assert_eq!(wins([0.0, 1.0, 0.0, 3.0, 6.0]), [0, 100, 0, 300, 600]);
        assert_eq!(wins([0.0; 5]), [200; 5]);
        assert_eq!(lottery([0.0, 1.0, 0.0, 0.0, 0.0], 0), 1);
        assert_eq!(lottery([0.0, 1.0, 0.0, 0.0, 0.0], u32::MAX), 1);
    }
}
