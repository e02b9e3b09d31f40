//! The tables that the window exports.

use std::io::{self, Write};

use super::{Table, measure_headings, origin, words};
use crate::analysis::Generation;
use crate::model::Gene;
use crate::model::text::exact;
use crate::timeline::Timeline;

/// A row for each generation, or for each stretch where the oldest have been summarised.
pub(crate) fn history(timeline: &Timeline, to: impl Write) -> io::Result<()> {
    let headings = [
        words(&["generation", "generations"]),
        measure_headings([].into_iter()),
        words(&["lowest", "highest"]),
    ];
    let mut table = Table::new(to, headings.concat())?;
    let mut current = (timeline.origin, origin(&timeline.origin));
    for entry in timeline.history.entries() {
        let params = timeline.params_at_birth(entry.start + 1);
        if params != current.0 {
            current = (params, origin(&params));
        }
        let shares = [entry.cooperation]
            .into_iter()
            .chain(entry.classes)
            .chain([entry.lowest, entry.highest]);
        let place = [entry.start, entry.end - entry.start].map(|number| number.to_string());
        table.row(place.into_iter().chain(shares.map(|share| share.to_string())), &current.1)?;
    }
    table.finish().map(drop)
}

/// A row for each agent.
pub(crate) fn population(generation: &Generation, to: impl Write) -> io::Result<()> {
    let Generation { params, graph, population, outcome, probes, classes, number, .. } = generation;
    let side = usize::from(params.side);
    let genes = || params.chromosome().genes();
    let headings = [
        words(&[
            "generation",
            "agent",
            "row",
            "column",
            "class",
            "fitness",
            "cooperation",
            "rho_c",
            "rho_d",
        ]),
        genes().map(Gene::key).collect(),
        words(&["neighbour_1", "neighbour_2", "neighbour_3", "neighbour_4"]),
    ];
    let mut table = Table::new(to, headings.concat())?;
    let origin = origin(params);
    for (agent, genome) in population.iter().enumerate() {
        let mut cells = vec![number.to_string()];
        cells.extend([agent, agent / side, agent % side].map(|number| number.to_string()));
        cells.push(classes[agent].key().to_owned());
        cells.extend([outcome.fitness[agent], generation.cooperation_of(agent)].map(exact));
        cells.extend(probes.responses(genome).map(exact));
        cells.extend(genes().map(|gene| genome[gene].to_string()));
        cells.extend(graph.neighbours(agent).map(|neighbour| neighbour.to_string()));
        table.row(cells, &origin)?;
    }
    table.finish().map(drop)
}
