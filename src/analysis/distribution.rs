//! How genes and responses are spread over a population.

use serde::{Deserialize, Serialize};

use super::Generation;
use crate::model::{Class, Gene, Genome, sigmoid};

/// Cells along each side of the strategy map.
const MAP_BINS: usize = 48;

/// Counts in equal bins.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Histogram(pub(crate) Vec<u64>);

impl Histogram {
    const GENE_BINS: usize = 32;
    const PROBABILITY_BINS: usize = 20;

    /// From −128 to 127.
    pub(crate) fn of_gene(population: &[Genome], gene: Gene) -> Self {
        let mut counts = vec![0; Self::GENE_BINS];
        for genome in population {
            counts[rank(genome[gene]) * Self::GENE_BINS / 256] += 1;
        }
        Self(counts)
    }

    /// The probability of cooperating from β alone, from 0 to 1.
    pub(crate) fn of_one_shot(population: &[Genome], kappa: f64) -> Self {
        let mut by_baseline = [0; 256];
        for genome in population {
            by_baseline[rank(genome[Gene::Baseline])] += 1;
        }
        let mut counts = vec![0; Self::PROBABILITY_BINS];
        for (baseline, agents) in (i8::MIN..=i8::MAX).zip(by_baseline) {
            counts[bin(sigmoid(kappa, baseline.into()), Self::PROBABILITY_BINS)] += agents;
        }
        Self(counts)
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(count, more)| *count += more);
    }

    pub(crate) fn shares(&self) -> Vec<f64> {
        let total = self.0.iter().sum::<u64>().max(1) as f64;
        self.0.iter().map(|&count| count as f64 / total).collect()
    }
}

/// 0 for −128, 255 for 127.
fn rank(value: i8) -> usize {
    usize::from(value.abs_diff(i8::MIN))
}

fn bin(probability: f64, bins: usize) -> usize {
    ((probability * bins as f64) as usize).min(bins - 1)
}

/// The agents of one class that stand close together on the strategy map.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crowd {
    /// Their mean ρ_C and ρ_D.
    pub(crate) responses: [f64; 2],
    pub(crate) class: Class,
    pub(crate) agents: u32,
}

/// What the window draws of a generation, beyond its [`super::Stats`].
#[derive(Debug)]
pub(crate) struct Distributions {
    pub(crate) genes: Vec<(Gene, Histogram)>,
    /// The same for the agents of one class, if one is picked.
    picked: Vec<(Gene, Histogram)>,
    pub(crate) one_shot: Histogram,
    /// Empty unless asked for, since it costs two `exp` an agent.
    pub(crate) map: Vec<Crowd>,
}

impl Distributions {
    pub(crate) fn picked(&self, gene: Gene) -> Option<&Histogram> {
        self.picked.iter().find(|picked| picked.0 == gene).map(|picked| &picked.1)
    }

    pub(crate) fn of(generation: &Generation, with_map: bool, picked: Option<Class>) -> Self {
        let Generation { params, population, classes, .. } = generation;
        let histograms = |genomes: &[Genome]| {
            params
                .chromosome()
                .genes()
                .map(|gene| (gene, Histogram::of_gene(genomes, gene)))
                .collect()
        };
        let members = |class: Class| -> Vec<Genome> {
            population
                .iter()
                .zip(classes)
                .filter(|agent| *agent.1 == class)
                .map(|agent| *agent.0)
                .collect()
        };
        Self {
            genes: histograms(population),
            picked: picked.map(|class| histograms(&members(class))).unwrap_or_default(),
            one_shot: Histogram::of_one_shot(population, params.kappa),
            map: if with_map { crowds(generation) } else { Vec::new() },
        }
    }
}

fn crowds(generation: &Generation) -> Vec<Crowd> {
    let mut cells = std::collections::BTreeMap::new();
    for (genome, &class) in generation.population.iter().zip(&generation.classes) {
        let responses = generation.probes.responses(genome);
        let cell = (responses.map(|response| bin(response, MAP_BINS) as u8), class as u8);
        let crowd = cells.entry(cell).or_insert(Crowd { responses, class, agents: 0 });
        crowd.agents += 1;
        for (mean, response) in crowd.responses.iter_mut().zip(responses) {
            *mean += (response - *mean) / f64::from(crowd.agents);
        }
    }
    cells.into_values().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bins_hold_the_whole_population_ends_included() {
        let population: Vec<Genome> =
            (i8::MIN..=i8::MAX).map(|value| Genome([value; 24])).collect();
        assert_eq!(Histogram::of_gene(&population, Gene::Kin).0, [8; 32]);
        let one_shot = Histogram::of_one_shot(&population, 0.05).0;
        // The sigmoid passes 0.05 and 0.95 at ∓58.9.
        assert_eq!((one_shot[0], one_shot[19], one_shot.iter().sum::<u64>()), (70, 69, 256));
    }
}
