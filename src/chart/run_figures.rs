//! The charts of a single run.

use std::ops::Range;

use strum::VariantArray;

use super::{Axis, Datum, Key, Panel, Series, Shape, palette};
use crate::analysis::{Distributions, Histogram};
use crate::model::{Class, Gene, Named};
use crate::timeline::{Mark, Summary};

/// A stretch of a run, ready to draw.
#[derive(Debug)]
pub(crate) struct Curves {
    pub(crate) range: Range<u64>,
    pub(crate) points: Vec<Summary>,
    pub(crate) marks: Vec<Mark>,
    pub(crate) branches: Vec<BranchCurve>,
}

/// The curve of an old future or a pinned run.
#[derive(Debug)]
pub(crate) struct BranchCurve {
    pub(crate) number: u64,
    pub(crate) label: String,
    pub(crate) points: Vec<Summary>,
}

impl BranchCurve {
    pub(crate) fn colour(&self) -> palette::Rgb {
        // The first colour of the series is too like that of the run itself.
        palette::series(1 + (self.number.wrapping_sub(1) % 6) as usize)
    }
}

impl Curves {
    fn panel(&self, label: &str, series: Vec<Series>) -> Panel {
        Panel {
            title: String::new(),
            x: Axis::linear("Generation", self.range.start as f64, self.range.end as f64),
            y: Axis::share(label, 1.0),
            series,
            rules: self
                .marks
                .iter()
                .map(|mark| (mark.generation as f64, mark.label.clone()))
                .collect(),
        }
    }

    /// The mean as a line, in a band from the lowest to the highest generation.
    pub(crate) fn cooperation(&self) -> Panel {
        let datum = |point: &Summary| Datum {
            low: point.lowest.into(),
            high: point.highest.into(),
            ..Datum::at(point.middle(), point.cooperation.into())
        };
        let series = |shape: Shape, colour: palette::Rgb, points: &[Summary]| Series {
            shape,
            colour,
            data: points.iter().map(datum).collect(),
        };
        let branches = self
            .branches
            .iter()
            .map(|branch| series(Shape::Trace, branch.colour(), &branch.points));
        let own =
            [Shape::Band, Shape::Line].map(|shape| series(shape, palette::COOPERATE, &self.points));
        self.panel("Cooperation", branches.chain(own).collect())
    }

    /// Stacked, with one series for each class in order.
    pub(crate) fn class_shares(&self) -> Panel {
        let layer = |&class: &Class| {
            let datum = |point: &Summary| {
                let low = f64::from(point.classes[..class as usize].iter().sum::<f32>());
                let high = low + f64::from(point.classes[class as usize]);
                Datum { low, ..Datum::at(point.middle(), high) }
            };
            Series {
                shape: Shape::Area,
                colour: palette::class(class),
                data: self.points.iter().map(datum).collect(),
            }
        };
        self.panel("Share of agents", Class::ALL.iter().map(layer).collect())
    }
}

/// A histogram over `range` as bars.
pub(crate) fn bars(histogram: &Histogram, range: Range<f64>, colour: palette::Rgb) -> Series {
    let width = (range.end - range.start) / histogram.0.len() as f64;
    let bar = |(bin, share): (usize, f64)| Datum {
        low: 0.0,
        ..Datum::at(range.start + (bin as f64 + 0.5) * width, share)
    };
    Series {
        shape: Shape::Bars(width),
        colour,
        data: histogram.shares().into_iter().enumerate().map(bar).collect(),
    }
}

impl Panel {
    /// Distributions, on an axis that fits the highest share.
    pub(crate) fn of_shares(title: String, x: Axis, series: Vec<Series>) -> Self {
        let top =
            series.iter().flat_map(|series| &series.data).map(|datum| datum.y).fold(0.05, f64::max);
        Self { title, x, y: Axis::share("Share of agents", top), series, rules: Vec::new() }
    }
}

/// The charts that can be exported.
#[derive(Clone, Copy, Debug, PartialEq, VariantArray)]
pub(crate) enum RunChart {
    Cooperation,
    Classes,
    Genes,
}

impl Named for RunChart {
    const ALL: &'static [Self] = Self::VARIANTS;

    fn key(self) -> &'static str {
        match self {
            Self::Cooperation => "cooperation",
            Self::Classes => "classes",
            Self::Genes => "genes",
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Cooperation => "Cooperation",
            Self::Classes => "Class shares",
            Self::Genes => "Gene histograms",
        }
    }
}

impl RunChart {
    pub(crate) fn figure(
        self,
        curves: &Curves,
        distributions: &Distributions,
        footer: String,
    ) -> super::Figure {
        let (swatches, mut panels): (Vec<_>, Vec<_>) = match self {
            Self::Cooperation => {
                let own = ("This run: mean and range".to_owned(), palette::COOPERATE);
                let branches =
                    curves.branches.iter().map(|branch| (branch.label.clone(), branch.colour()));
                ([own].into_iter().chain(branches).collect(), vec![curves.cooperation()])
            }
            Self::Classes => {
                let swatch = |&class: &Class| (class.label().to_owned(), palette::class(class));
                (Class::ALL.iter().map(swatch).collect(), vec![curves.class_shares()])
            }
            Self::Genes => {
                let panel = |(gene, histogram): &(Gene, Histogram)| {
                    let mut against = bars(histogram, -128.0..128.0, palette::DEFECT);
                    let data = against.data.split_off(against.data.len() / 2);
                    let towards = Series { colour: palette::COOPERATE, data, ..against };
                    Panel::of_shares(gene.label(), Axis::gene(), vec![against, towards])
                };
                let swatches = [
                    ("Towards defection", palette::DEFECT),
                    ("Towards cooperation", palette::COOPERATE),
                ];
                let swatches = swatches.map(|(text, colour)| (text.to_owned(), colour)).to_vec();
                (swatches, distributions.genes.iter().map(panel).collect())
            }
        };
        // On screen the axis leaves room for what is to come. A file has no use for that.
        for panel in panels.iter_mut().filter(|_| self != Self::Genes) {
            let last = panel
                .series
                .iter()
                .flat_map(|series| &series.data)
                .map(|datum| datum.x)
                .fold(0.0, f64::max);
            let first = curves.range.start as f64;
            panel.x = Axis::linear("Generation", first, last.max(first + 5.0));
        }
        let columns = panels.len().isqrt() + usize::from(panels.len() > 1);
        super::Figure {
            title: self.label().to_owned(),
            footer,
            key: Key::Swatches(swatches),
            columns,
            panels,
        }
    }
}
