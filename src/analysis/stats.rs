//! The numbers that are taken of every generation.

use crate::engine::Outcome;
use crate::model::{Chromosome, Class, DEGREE, Gene, Genome, Params};

/// A generation in a few numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct Stats {
    pub(super) cooperation: f64,
    pub(super) classes: [f64; Class::COUNT],
    pub(super) gene_means: [f64; Genome::SLOTS],
    chromosome: Chromosome,
}

impl Stats {
    pub(super) fn new(
        params: &Params,
        population: &[Genome],
        outcome: &Outcome,
        classes: &[Class],
    ) -> Self {
        let agents = population.len() as f64;
        let helped: u64 = outcome.scores.iter().map(|score| u64::from(score.helped)).sum();
        Self {
            cooperation: helped as f64 / (agents * DEGREE as f64 * f64::from(params.rounds)),
            classes: head_counts(classes).map(|count| f64::from(count) / agents),
            gene_means: gene_sums(population).map(|sum| f64::from(sum) / agents),
            chromosome: params.chromosome(),
        }
    }

    /// The share of all decisions that were cooperative.
    pub fn cooperation(&self) -> f64 {
        self.cooperation
    }

    /// The share of agents in `class`.
    pub fn share(&self, class: Class) -> f64 {
        self.classes[class as usize]
    }

    /// The mean of each gene, in chromosome order: β, then C, R, P, D for each lag, then K.
    pub fn gene_means(&self) -> Vec<f64> {
        self.chromosome.genes().map(|gene| self.gene_means[gene.slot()]).collect()
    }

    pub(crate) fn gene_mean(&self, gene: Gene) -> Option<f64> {
        self.chromosome.has(gene).then(|| self.gene_means[gene.slot()])
    }

    pub(crate) fn shares(&self) -> [f64; Class::COUNT] {
        self.classes
    }
}

// Both sums below go through chunks short enough for narrow counters, which vectorise.

fn head_counts(classes: &[Class]) -> [u32; Class::COUNT] {
    std::array::from_fn(|class| {
        let count = |chunk: &[Class]| {
            chunk
                .iter()
                .fold(0u8, |count, &other| count.wrapping_add(u8::from(other as u8 == class as u8)))
        };
        classes.chunks(128).map(|chunk| u32::from(count(chunk))).sum()
    })
}

fn gene_sums(population: &[Genome]) -> [i32; Genome::SLOTS] {
    let mut totals = [0; Genome::SLOTS];
    for chunk in population.chunks(256) {
        let mut sums = [0i16; Genome::SLOTS];
        for genome in chunk {
            sums = std::array::from_fn(|slot| sums[slot].wrapping_add(genome.0[slot].into()));
        }
        totals = std::array::from_fn(|slot| totals[slot] + i32::from(sums[slot]));
    }
    totals
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn narrow_counters_do_not_overflow() {
        assert_eq!(gene_sums(&[Genome([-128; 24]); 1000]), [-128_000; 24]);
        assert_eq!(gene_sums(&[Genome([127; 24]); 1000]), [127_000; 24]);
        assert_eq!(head_counts(&[Class::FullDefector; 1000]), [0, 0, 0, 0, 0, 0, 0, 1000]);
    }
}
