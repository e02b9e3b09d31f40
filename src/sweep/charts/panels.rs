//! Turns the runs of a panel into axes and series, one function for each kind of chart.

use std::collections::BTreeMap;

use crate::analysis::{Estimate, Histogram};
use crate::chart::{Axis, Datum, Panel, Pen, Rgb, Series, Shape, bars, palette};
use crate::model::{Class, Field, Gene, Kind, Named, Params};
use crate::sweep::{Experiment, RunResult};

/// More would hide one another and bloat the file.
pub(super) const MOST_RUNS_DRAWN: usize = 100;

/// The finished runs of one setting.
pub(super) struct Group<'a> {
    pub(super) params: Params,
    /// Its places among the values of the chart's two parameters.
    pub(super) x: usize,
    pub(super) by: usize,
    pub(super) results: &'a [RunResult],
}

impl Group<'_> {
    fn cooperation(&self) -> Option<(Estimate, usize)> {
        let estimate = RunResult::mean_cooperation(self.results);
        let distance = |result: &RunResult| (result.cooperation - estimate.mean).abs();
        let typical = self.results.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some((estimate, typical.run as usize))
    }

    fn pooled(&self, histogram: impl Fn(&RunResult) -> Option<&Histogram>) -> Option<Histogram> {
        self.results.iter().filter_map(histogram).cloned().reduce(|mut total, next| {
            total.add(&next);
            total
        })
    }
}

/// A parameter that a chart names. One that does not vary has a single value.
pub(super) struct Dimension {
    field: Option<Field>,
    variation: Option<usize>,
    values: Vec<String>,
}

impl Dimension {
    pub(super) fn new(experiment: &Experiment, field: Option<Field>) -> Self {
        let variation = experiment.variations.iter().position(|it| Some(it.field) == field);
        let values = match variation {
            Some(index) => experiment.variations[index].values.clone(),
            None => vec![field.and_then(|field| field.text(&experiment.base)).unwrap_or_default()],
        };
        Self { field, variation, values }
    }

    pub(super) fn choice(&self, choices: &[usize]) -> usize {
        self.variation.map_or(0, |index| choices[index])
    }

    fn pen(&self, index: usize) -> Pen {
        Pen::of_series(index, self.values.len())
    }

    /// Where the pens are a scale of shades, some of them explain the rest.
    pub(super) fn key(&self) -> Vec<(String, Pen)> {
        let Some(field) = self.field else { return Vec::new() };
        let last = self.values.len() - 1;
        let steps = if last < Pen::DISTINCT { last } else { 6 };
        let indices = (0..=steps).map(|step| step * last / steps.max(1));
        indices.map(|index| (field.phrase(&self.values[index]), self.pen(index))).collect()
    }

    fn categories(&self) -> Axis {
        let words = |value: &String| self.field.map(|field| field.words(value)).unwrap_or_default();
        let names: Vec<String> = self.values.iter().map(words).collect();
        Axis::categories(self.field.map_or("", Field::label), &names)
    }

    /// An axis that suits the values, and where each stands on it.
    fn scale(&self) -> (Axis, Vec<f64>) {
        let label = self.field.map_or("", Field::label);
        let numbers: Vec<f64> = self.values.iter().filter_map(|value| value.parse().ok()).collect();
        let is_few_and_whole =
            matches!(self.field.map(Field::kind), Some(Kind::Whole(_))) && numbers.len() <= 12;
        if numbers.len() < self.values.len().max(2) || (is_few_and_whole && numbers.is_sorted()) {
            return (self.categories(), (0..self.values.len()).map(|index| index as f64).collect());
        }
        let lowest =
            |numbers: &mut dyn Iterator<Item = &f64>| numbers.copied().fold(f64::MAX, f64::min);
        let low = lowest(&mut numbers.iter());
        let high = numbers.iter().copied().fold(0.0, f64::max);
        let smallest_positive = lowest(&mut numbers.iter().filter(|&&number| number > 0.0));
        if high < 50.0 * smallest_positive {
            let margin = (high - low) / 20.0;
            return (Axis::linear(label, low - margin, high + margin), numbers);
        }
        // 0 has no logarithm, so it stands one power of ten before the rest.
        let zero = smallest_positive.log10().floor() - 1.0;
        let place = |number: f64| if number > 0.0 { number.log10() } else { zero };
        let mut axis = Axis::logarithmic(label, place(low) - 0.2..=place(high) + 0.2);
        if low == 0.0 {
            axis.ticks[0] = (zero, "0".to_owned());
        }
        (axis, numbers.into_iter().map(place).collect())
    }
}

fn cooperation_panel(title: String, x: Axis, series: Vec<Series>) -> Panel {
    Panel { title, x, y: Axis::share("Cooperation", 1.0), series, rules: Vec::new() }
}

/// How far each of `count` series moves along x, so that their intervals do not hide each other.
fn side_by_side(count: usize, axis: &Axis, places: &[f64]) -> Vec<f64> {
    let mut places = places.to_vec();
    places.sort_by(f64::total_cmp);
    let width = axis.range.end() - axis.range.start();
    let gap = places.windows(2).map(|pair| pair[1] - pair[0]).fold(width, f64::min);
    let margin = places
        .iter()
        .map(|at| (at - axis.range.start()).min(axis.range.end() - at))
        .fold(width, f64::min);
    let step = (0.008 * width).min(gap / (2 * count) as f64).min(1.6 * margin / count as f64);
    (0..count).map(|index| step * (index as f64 - (count - 1) as f64 / 2.0)).collect()
}

/// Of points too close to tell apart, the lowest and the highest, which draw the same picture.
fn envelope(data: &[Datum]) -> Vec<Datum> {
    const COLUMNS: usize = 700;
    let extremes = |points: &[Datum]| {
        let by_height = |a: &&Datum, b: &&Datum| a.y.total_cmp(&b.y);
        let ends = [points.iter().min_by(by_height), points.iter().max_by(by_height)];
        points.iter().filter(|point| ends.contains(&Some(point))).copied().collect::<Vec<_>>()
    };
    data.chunks(data.len().div_ceil(COLUMNS).max(1)).flat_map(extremes).collect()
}

pub(super) fn means(title: String, groups: &[Group<'_>], x: &Dimension, by: &Dimension) -> Panel {
    let (axis, places) = x.scale();
    // A line between names would suggest that there is something between them.
    let is_numeric = matches!(x.field.map(Field::kind), Some(Kind::Real(_) | Kind::Whole(_)));
    let shapes: &[Shape] =
        if is_numeric { &[Shape::Line, Shape::Intervals] } else { &[Shape::Intervals] };
    let mut curves = vec![Vec::new(); by.values.len()];
    let shifts = side_by_side(curves.len(), &axis, &places);
    for group in groups {
        curves[group.by].extend(group.cooperation().map(|(Estimate { mean, margin, .. }, run)| {
            let margin = margin.unwrap_or(0.0);
            let low = (mean - margin).max(0.0);
            let high = (mean + margin).min(1.0);
            Datum { x: places[group.x] + shifts[group.by], y: mean, low, high, run: Some(run) }
        }));
    }
    let series =
        curves.into_iter().enumerate().flat_map(|(index, mut data): (usize, Vec<Datum>)| {
            data.sort_by(|a, b| a.x.total_cmp(&b.x));
            let data = envelope(&data);
            shapes.iter().map(move |&shape| Series {
                shape,
                pen: by.pen(index),
                data: data.clone(),
            })
        });
    cooperation_panel(title, axis, series.collect())
}

pub(super) fn heat_map(title: String, groups: &[Group<'_>], x: &Dimension, y: &Dimension) -> Panel {
    let mut cells: BTreeMap<Rgb, Vec<Datum>> = BTreeMap::new();
    for group in groups {
        let Some((estimate, run)) = group.cooperation() else { continue };
        let y = group.by as f64;
        let datum = Datum { x: group.x as f64, y, low: y - 0.5, high: y + 0.5, run: Some(run) };
        cells.entry(palette::warm_to_cool(estimate.mean)).or_default().push(datum);
    }
    let series = |(colour, data): (Rgb, Vec<Datum>)| Series {
        shape: Shape::Bars(1.0),
        pen: colour.into(),
        data,
    };
    let series = cells.into_iter().map(series).collect();
    Panel { title, x: x.categories(), y: y.categories(), series, rules: Vec::new() }
}

pub(super) fn time(title: String, groups: &[Group<'_>], by: &Dimension, generations: u64) -> Panel {
    let trace = |group: &Group<'_>, result: &RunResult| {
        let datum = |&(played, cooperation): &(u64, f32)| Datum {
            run: Some(result.run as usize),
            ..Datum::at((played as f64).log10(), cooperation.into())
        };
        let pen =
            by.field.map_or(palette::warm_to_cool(result.cooperation).into(), |_| by.pen(group.by));
        Series { shape: Shape::Trace, pen, data: result.curve.iter().map(datum).collect() }
    };
    let series = groups.iter().flat_map(|group| {
        group.results.iter().take(MOST_RUNS_DRAWN).map(move |result| trace(group, result))
    });
    let axis = Axis::logarithmic("Generations played", 0.0..=(generations.max(10) as f64).log10());
    cooperation_panel(title, axis, series.collect())
}

pub(super) fn genes(title: &str, groups: &[Group<'_>], by: &Dimension) -> Vec<Panel> {
    let panel = |gene: Gene| {
        let outline = |group: &Group<'_>| {
            let place = group.params.chromosome().genes().position(|other| other == gene)?;
            let histogram = group.pooled(|result| result.gene_histograms.get(place))?;
            Some(distribution(&histogram, -128.0..128.0, by.pen(group.by)))
        };
        let title =
            if title.is_empty() { gene.label() } else { format!("{}: {title}", gene.symbol()) };
        let panel = Panel::of_shares(
            title,
            Axis::gene(),
            groups.iter().filter_map(outline).flatten().collect(),
        );
        Panel { rules: vec![(0.0, String::new())], ..panel }
    };
    Gene::all()
        .filter(|&gene| groups.iter().any(|group| group.params.chromosome().has(gene)))
        .map(panel)
        .collect()
}

/// A line over a pale area, so that several can overlap.
fn distribution(histogram: &Histogram, range: std::ops::Range<f64>, pen: Pen) -> [Series; 2] {
    [Shape::Band, Shape::Line].map(|shape| Series { shape, ..bars(histogram, range.clone(), pen) })
}

pub(super) fn one_shot(title: String, groups: &[Group<'_>], by: &Dimension) -> Panel {
    let outline = |group: &Group<'_>| {
        let histogram = group.pooled(|result| result.one_shot.as_ref())?;
        Some(distribution(&histogram, 0.0..1.0, by.pen(group.by)))
    };
    let axis = Axis::share("Chance of cooperating with an unknown partner", 1.0);
    Panel::of_shares(title, axis, groups.iter().filter_map(outline).flatten().collect())
}

pub(super) fn classes(title: String, groups: &[Group<'_>], by: &Dimension) -> Panel {
    let mut series = Vec::new();
    for group in groups {
        let drawn = &group.results[..group.results.len().min(MOST_RUNS_DRAWN)];
        for &class in Class::ALL {
            let dot = |(index, result): (usize, &RunResult)| {
                // Side by side across the class's column, so that equal runs do not hide each other.
                let across = (group.by as f64 + (index as f64 + 0.5) / drawn.len() as f64)
                    / by.values.len() as f64;
                let x = f64::from(class as u8) + 0.7 * (across - 0.5);
                Datum {
                    run: Some(result.run as usize),
                    ..Datum::at(x, result.classes[class as usize])
                }
            };
            let pen = by.field.map_or(palette::class(class).into(), |_| by.pen(group.by));
            series.push(Series {
                shape: Shape::Dots,
                pen,
                data: drawn.iter().enumerate().map(dot).collect(),
            });
        }
    }
    let names: Vec<String> = Class::keys().into_iter().map(str::to_owned).collect();
    Panel {
        title,
        x: Axis::categories("Strategy class", &names),
        y: Axis::share("Share of agents", 1.0),
        series,
        rules: Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_series_is_thinned_and_keeps_its_extremes() {
        let point = |x: u32| {
            Datum::at(x.into(), if x == 4321 { 0.0 } else { 0.5 + f64::from(x % 7) / 20.0 })
        };
        let all: Vec<Datum> = (0..70_000).map(point).collect();
        assert_eq!(envelope(&all[..1400]), all[..1400]);
        let thinned = envelope(&all);
        assert!(
            thinned.len() == 1400
                && thinned.contains(&all[4321])
                && thinned.is_sorted_by_key(|it| it.x)
        );
    }

    #[test]
    fn series_stand_side_by_side_and_nearest_to_their_own_value() {
        let axis = Axis { range: -250.0..=750.0, ..Axis::gene() };
        assert_eq!(side_by_side(1, &axis, &[0.0, 500.0]), [0.0]);
        assert_eq!(side_by_side(3, &axis, &[0.0, 500.0]), [-8.0, 0.0, 8.0]);
        assert_eq!(side_by_side(3, &axis, &[6.0, 500.0, 0.0]), [-1.0, 0.0, 1.0]);
    }
}
