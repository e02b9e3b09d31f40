//! Selection and mutation.

use super::Scene;
use super::vector::{Job, Vector};
use crate::model::rng::{Purpose, Rng, scramble};
use crate::model::{DEGREE, Genome, Graph};

/// Of a place's 64 random bits, these decide on mutation, to within 10⁻¹². The rest pick the parent.
const MUTATION_BITS: u32 = 40;
const TICKETS: u32 = 1 << (64 - MUTATION_BITS);

/// Fills one band's places with children.
///
/// Every place takes one draw whatever happens, so two branches of a run share their luck.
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
        let mut rng = Rng::new(params.seed, Purpose::Births, generation, band);
        let threshold = (params.p_mut * (1u64 << MUTATION_BITS) as f64).round() as u64;
        for (child, agent) in children.iter_mut().zip(first_agent..) {
            let draw = rng.bits();
            *child = population
                [proportional_parent(graph, fitness, agent, (draw >> MUTATION_BITS) as u32)];
            if draw % (1 << MUTATION_BITS) < threshold {
                child.flip(
                    slots,
                    (((scramble(draw) >> 32) * 8 * slots.len() as u64) >> 32) as usize,
                );
            }
        }
    }
}

/// The paper's rule: `agent` or a neighbour, in proportion to fitness. It sees nothing of the game
/// or the genes.
#[inline(always)]
fn proportional_parent(graph: &Graph, fitness: &[f64], agent: usize, draw: u32) -> usize {
    let [north, east, south, west] = graph.four_neighbours(agent);
    let weights = [fitness[agent], fitness[north], fitness[east], fitness[south], fitness[west]];
    [agent, north, east, south, west][lottery(weights, draw)]
}

/// Picks a candidate in proportion to its weight, or uniformly if all weights are 0.
#[inline(always)]
fn lottery(weights: [f64; DEGREE + 1], draw: u32) -> usize {
    let mut bounds = weights;
    for i in 1..bounds.len() {
        bounds[i] += bounds[i - 1];
    }
    if bounds[DEGREE] == 0.0 {
        return draw as usize * bounds.len() / TICKETS as usize;
    }
    let ticket = f64::from(draw) / f64::from(TICKETS) * bounds[DEGREE];
    bounds[..DEGREE].iter().map(|&bound| usize::from(bound <= ticket)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parents_are_drawn_in_proportion_to_fitness() {
        let wins = |weights| {
            let mut wins = [0; 5];
            (0..1000).for_each(|step| wins[lottery(weights, step * 16_777 + 8000)] += 1);
            wins
        };
        assert_eq!(wins([0.0, 1.0, 0.0, 3.0, 6.0]), [0, 100, 0, 300, 600]);
        assert_eq!(wins([0.0; 5]), [200; 5]);
        assert_eq!(lottery([0.0, 1.0, 0.0, 0.0, 0.0], 0), 1);
        assert_eq!(lottery([0.0, 1.0, 0.0, 0.0, 0.0], TICKETS - 1), 1);
    }
}
