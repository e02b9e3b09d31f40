//! Who plays with whom.

use std::ops::Range;

use strum::VariantArray;

use super::rng::{Purpose, Rng};
use super::{Named, Params};

/// The number of neighbours that the engine and the generators are built for. Everything else asks
/// the [`Graph`].
pub(crate) const DEGREE: usize = 4;

/// The kind of graph that the agents live on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
#[non_exhaustive]
pub enum Network {
    /// A square grid whose edges wrap around.
    Lattice,
    /// A simple, connected 4-regular graph drawn from the seed.
    RandomRegular,
    /// The lattice with the share [`Params::rewiring`] of its edges exchanged.
    Rewired,
}

impl Named for Network {
    const ALL: &'static [Self] = Self::VARIANTS;

    fn key(self) -> &'static str {
        match self {
            Self::Lattice => "lattice",
            Self::RandomRegular => "rrn",
            Self::Rewired => "rewired",
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Lattice => "Lattice",
            Self::RandomRegular => "Random regular",
            Self::Rewired => "Rewired lattice",
        }
    }
}

/// A simple, connected graph of degree 4.
///
/// Agent `a` owns the ports `4a..4a + 4`, and an edge joins two ports. On the lattice they face
/// north, east, south and west.
#[derive(Debug, PartialEq)]
pub(crate) struct Graph {
    mates: Vec<u32>,
}

impl Graph {
    pub(crate) fn new(params: &Params) -> Self {
        let side = usize::from(params.side);
        let mut rng = Rng::new(params.seed, Purpose::Graph, 0, 0);
        loop {
            let graph = match params.network {
                Network::Lattice => return Self::lattice(side),
                Network::RandomRegular => Self::random_regular(side * side, &mut rng),
                Network::Rewired => Self::lattice(side).rewired(params.rewiring, &mut rng),
            };
            if graph.is_connected() {
                return graph;
            }
        }
    }

    /// The ends of links that `agent` owns, one for each direction.
    #[inline(always)]
    pub(crate) fn ports(&self, agent: usize) -> Range<usize> {
        DEGREE * agent..DEGREE * (agent + 1)
    }

    #[inline(always)]
    pub(crate) fn degree(&self, agent: usize) -> usize {
        self.ports(agent).len()
    }

    /// Twice the number of links.
    pub(crate) fn port_count(&self) -> usize {
        self.mates.len()
    }

    #[inline(always)]
    pub(crate) fn neighbours(&self, agent: usize) -> impl Iterator<Item = usize> {
        self.ports(agent).map(|port| self.mate(port) / DEGREE)
    }

    /// The same with one bounds check, for the engine.
    #[inline(always)]
    pub(crate) fn four_neighbours(&self, agent: usize) -> [usize; DEGREE] {
        self.mates.as_chunks::<DEGREE>().0[agent].map(|port| port as usize / DEGREE)
    }

    /// The neighbour in `direction`, and the direction in which that neighbour finds `agent`.
    pub(crate) fn across(&self, agent: usize, direction: usize) -> (usize, usize) {
        let port = self.mate(DEGREE * agent + direction);
        (port / DEGREE, port % DEGREE)
    }

    fn mate(&self, port: usize) -> usize {
        self.mates[port] as usize
    }

    fn join(&mut self, a: usize, b: usize) {
        self.mates[a] = b as u32;
        self.mates[b] = a as u32;
    }

    fn lattice(side: usize) -> Self {
        let mut graph = Self { mates: vec![0; DEGREE * side * side] };
        let port = |row: usize, column: usize, direction: usize| {
            DEGREE * (row % side * side + column % side) + direction
        };
        for row in 0..side {
            for column in 0..side {
                graph.join(port(row, column, 1), port(row, column + 1, 3));
                graph.join(port(row, column, 2), port(row + 1, column, 0));
            }
        }
        graph
    }

    /// Pairs all ports at random, then swaps away the few loops and double edges.
    fn random_regular(agents: usize, rng: &mut Rng) -> Self {
        let mut ports: Vec<usize> = (0..DEGREE * agents).collect();
        rng.shuffle(&mut ports);
        let mut graph = Self { mates: vec![0; ports.len()] };
        for pair in ports.chunks_exact(2) {
            graph.join(pair[0], pair[1]);
        }
        for port in 0..ports.len() {
            while !graph.is_simple_at(port) {
                graph.try_swap(port, rng.below(ports.len()));
            }
        }
        graph
    }

    /// Swaps pairs of the original edges until `share` of them are gone or none is left to try.
    fn rewired(mut self, share: f64, rng: &mut Rng) -> Self {
        let mut edges: Vec<usize> =
            (0..self.mates.len()).filter(|&port| port < self.mate(port)).collect();
        rng.shuffle(&mut edges);
        let mut swaps_left = (share * edges.len() as f64 / 2.0).round() as usize;
        while let (Some(first), 1..) = (edges.pop(), swaps_left) {
            let partner = (0..edges.len()).rev().find(|&candidate| {
                let port = edges[candidate];
                self.try_swap(first, if rng.chance(0.5) { port } else { self.mate(port) })
            });
            if let Some(partner) = partner {
                edges.remove(partner);
                swaps_left -= 1;
            }
        }
        self
    }

    /// Turns the edges a–a′ and b–b′ into a–b and a′–b′, unless one would be a loop or a double.
    fn try_swap(&mut self, a: usize, b: usize) -> bool {
        let a_mate = self.mate(a);
        let b_mate = self.mate(b);
        if b == a || b == a_mate {
            return false;
        }
        self.join(a, b);
        self.join(a_mate, b_mate);
        let is_simple = self.is_simple_at(a) && self.is_simple_at(a_mate);
        if !is_simple {
            self.join(a, a_mate);
            self.join(b, b_mate);
        }
        is_simple
    }

    /// A loop also shows as the same neighbour twice.
    fn is_simple_at(&self, port: usize) -> bool {
        let neighbours = self.four_neighbours(port / DEGREE);
        neighbours.iter().filter(|&&other| other == neighbours[port % DEGREE]).count() == 1
    }

    fn is_connected(&self) -> bool {
        let mut reached = vec![false; self.mates.len() / DEGREE];
        let mut frontier = vec![0];
        while let Some(agent) = frontier.pop() {
            if !std::mem::replace(&mut reached[agent], true) {
                frontier.extend(self.neighbours(agent));
            }
        }
        !reached.contains(&false)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn the_lattice_wraps_around() {
        assert_eq!(Graph::lattice(3).four_neighbours(0), [6, 1, 3, 2]);
        assert_eq!(Graph::lattice(3).four_neighbours(8), [5, 6, 2, 7]);
    }

    #[test]
    fn two_islands_are_not_connected() {
        let island = Graph::lattice(3).mates;
        let mates = island.iter().copied().chain(island.iter().map(|port| port + 36)).collect();
        assert!(!Graph { mates }.is_connected());
    }

    #[test]
    fn rewiring_moves_the_share_of_edges_asked_for() {
        for rewiring in [0.0, 0.1, 0.5, 1.0] {
            let params = Params { network: Network::Rewired, rewiring, ..Params::default() };
            let graph = Graph::new(&params);
            let lattice = Graph::lattice(32);
            let moved = (0..4096).filter(|port| {
                !lattice.four_neighbours(port / 4).contains(&(graph.mate(*port) / 4))
            });
            assert!((moved.count() as f64 / 4096.0 - rewiring).abs() < 0.01, "{rewiring}");
        }
    }

    proptest! {
        #![proptest_config(seeded(3000))]
        #[test]
        fn every_graph_is_simple_regular_and_connected(
            network in prop::sample::select(Network::ALL),
            side in prop_oneof![Just(3u16), 3..20u16],
            rewiring in 0.0..=1.0,
            seed: u64,
        ) {
            let params = Params { network, side, rewiring, seed, ..Params::default() };
            let graph = Graph::new(&params);
            prop_assert!(graph.is_connected());
            for agent in 0..params.agents() {
                let mut five = [&graph.four_neighbours(agent)[..], &[agent]].concat();
                five.sort_unstable();
                five.dedup();
                prop_assert_eq!(five.len(), 5);
                for direction in 0..DEGREE {
                    let (neighbour, back) = graph.across(agent, direction);
                    prop_assert_eq!(graph.across(neighbour, back), (agent, direction));
                }
            }
            prop_assert_eq!(graph, Graph::new(&params));
        }
    }
}
