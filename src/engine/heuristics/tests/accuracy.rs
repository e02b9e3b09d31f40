//! Compares the fixed-point arithmetic with the exact formula, including at extreme values.

use super::*;
use crate::engine::heuristics::logistic::Logistic;
use crate::engine::simd::vector::{BLOCK, Job, Vector};
use crate::model::Relatedness;
use crate::testing::mixed_degree_graph;

/// The engine's exact probability for each sum: the share of all 65,536 draws that cooperate.
struct Probabilities<'a> {
    logistic: Logistic,
    by_sum: &'a mut Vec<f64>,
}

impl Job for Probabilities<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        for first in (i16::MIN..=i16::MAX).step_by(V::LANES) {
            let sums = V::load(&std::array::from_fn(|lane| first.wrapping_add(lane as i16)), 0);
            // The highest draws give the unlikely move, so a binary search finds how many do.
            let is_negative = sums.same_sign(V::splat(-1));
            let mut decisions = crate::engine::heuristics::logistic::Decisions::new(self.logistic);
            decisions.prepare([sums], 0);
            let mut count = V::splat(0);
            for bit in (0..16).rev() {
                let more = count.add(V::splat(1 << bit));
                let cooperates = decisions.chance::<V>(0, 0).decide(V::splat(0).sub(more));
                count = cooperates.xor(is_negative).select(count, more);
            }
            let mut counts = [0; BLOCK];
            count.store(&mut counts, 0);
            for count in &counts[..V::LANES] {
                let unlikely = f64::from(count.cast_unsigned()) / 65_536.0;
                self.by_sum.push(if first < 0 { unlikely } else { 1.0 - unlikely });
            }
        }
    }
}

fn probabilities(kappa: f64) -> Vec<f64> {
    let mut by_sum = Vec::new();
    Simd::best().run(Probabilities { logistic: Logistic::new(kappa), by_sum: &mut by_sum });
    by_sum
}

/// The engine's probability and the formula's, for each decision after `params.rounds` rounds.
fn compare(setup: &Setup, population: Vec<Genome>, by_sum: &[f64]) -> Vec<(f64, f64)> {
    let params = setup.params();
    let graph = &*setup.graph();
    let oracle = Oracle { params, graph, population };
    let mut engine = HeuristicsEngine::new(params, graph, Hardware::default());
    // The engine prepares only for rounds that are to come.
    let longer = &Params { rounds: params.rounds + 1, ..*params };
    let input =
        GenerationInput { params: longer, graph, population: &oracle.population, generation: 0 };
    engine.play(&input, &mut |round, _| {
        if round + 1 == params.rounds { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let past = record(&oracle).0;
    let sums = match &mut engine.games {
        Games::Four(games) => games.next_sums(longer),
        Games::Any(games) => games.next_sums(longer, graph),
    };
    let pair = |((u, direction), sum): ((usize, usize), i16)| {
        (by_sum[usize::from(sum.abs_diff(i16::MIN))], oracle.probability(&past, u, direction))
    };
    ports(graph).zip(sums).map(pair).collect()
}

#[test]
fn probabilities_match_the_formula() {
    check_probabilities(|params| params.setup());
}

#[test]
fn probabilities_match_the_formula_for_any_degree() {
    // One graph has degrees from 1 to 5 and four hubs. The other has most degrees from 7 to 45.
    check_probabilities(|params| match params.rounds {
        3 => Params { network: Network::ScaleFree, degree: 14, side: 12, ..params }.setup(),
        _ => params.on_graph(&mixed_degree_graph()),
    });
}

fn check_probabilities(world: impl Fn(Params) -> Setup) {
    let mut largest = [0.0f64; 3];
    for kappa in [0.01, 0.023, 0.05, 0.11, 0.2] {
        let by_sum = probabilities(kappa);
        let slack = (kappa / 0.05).max(1.0);
        let kinds = [None, Some(Relatedness::Jaccard), Some(Relatedness::Agreement)];
        for (memory, game, kin) in
            (0..=5).flat_map(|m| GAMES.map(|g| kinds.map(|kin| (m, g, kin)))).flatten()
        {
            let after = |rounds: u16| {
                let params = Params {
                    kappa,
                    memory,
                    game,
                    kin: kin.is_some(),
                    relatedness: kin.unwrap_or(Relatedness::Jaccard),
                    rounds,
                    seed: rounds.into(),
                    ..Params::default()
                };
                let setup = world(params);
                compare(&setup, setup.founding_genomes(), &by_sum)
            };
            let pairs = [after(1), after(3), after(8)].concat();
            let errors = || {
                pairs.iter().map(|(found, exact)| ((found - exact).abs(), exact.min(1.0 - exact)))
            };
            let mean = errors().map(|(error, _)| error).sum::<f64>() / pairs.len() as f64;
            let worst = errors().map(|(error, _)| error).fold(0.0, f64::max);
            let tails = errors().filter(|(_, tail)| (0.001..=0.1).contains(tail));
            let relative = tails.map(|(error, tail)| error / tail).fold(0.0, f64::max);
            let found = [mean, worst, relative].map(|error| error / slack);
            let is_close = found[0] <= 0.0005 && found[1] <= 0.01 && found[2] <= 0.05;
            assert!(is_close, "{found:?} at κ {kappa}, memory {memory}, {game:?}, kin {kin:?}");
            largest = [0, 1, 2].map(|i| largest[i].max(found[i]));
        }
    }
    println!("largest mean, absolute and relative error: {largest:?}");
}

#[test]
fn nothing_overflows_at_the_extremes() {
    for (kappa, game) in [(0.01, GAMES[1]), (0.2, GAMES[1]), (0.05, Game::Axelrod)] {
        let params =
            Params { memory: 5, kin: true, rounds: 1000, kappa, game, ..Params::default() };
        for (gene, helped) in [(-128, 0.0), (127, 4000.0)] {
            let population =
                vec![Genome([gene; 24]).masked(Genome::mask(params.chromosome())); 1024];
            let oracle = Oracle { params: &params, graph: &Graph::new(&params), population };
            let (rounds, outcome) = record(&oracle);
            // With a full memory, even κ = 0.01 leaves the other move a chance of only e⁻⁹.
            let slips = rounds[5..].concat().concat().into_iter().filter(|&it| it != (gene > 0));
            assert!((slips.count() as f64) < 1.2 * 995.0 * 4096.0 * (-9.0f64).exp());
            assert!(outcome.scores.iter().all(|it| (f64::from(it.helped) - helped).abs() < 9.0));
        }
    }
}

#[test]
fn the_largest_possible_sum_saturates() {
    // One defector among cooperators earns T′ = 2, the largest cue, from neighbours who weigh it
    // fully.
    let params = Params { memory: 5, kin: true, rounds: 12, game: GAMES[1], ..Params::default() };
    let mut population = vec![Genome([127; 24]).masked(Genome::mask(params.chromosome())); 1024];
    population[100] = Genome([-1; 24]).masked(Genome::mask(params.chromosome()));
    population[100].0[..5].fill(-128);
    for network in [Network::Lattice, Network::Moore, Network::Star] {
        let setup = Params { network, ..params }.setup();
        for (found, exact) in compare(&setup, population.clone(), &probabilities(params.kappa)) {
            assert!((found - exact).abs() < 1e-4, "{found} for {exact} on {network:?}");
        }
    }
}
