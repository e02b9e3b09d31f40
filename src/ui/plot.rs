//! Draws a [`Panel`] with egui_plot. Its axes are fixed, so it cannot be zoomed into nothing.

use egui::{
    Align2, Pos2, Rect, Response, RichText, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2,
};
use egui_plot::{
    AxisHints, Bar, BarChart, FilledArea, GridMark, Line, Plot, PlotPoint, PlotTransform, PlotUi,
    Points,
};

use super::theme::{self, rgb};
use crate::chart::{Axis, Datum, Panel, Series, Shape};

pub(super) struct Drawn {
    pub(super) response: Response,
    pub(super) transform: PlotTransform,
}

/// `with_titles` adds the names of the axes. Series that are not `picked` are faded, if any is.
pub(super) fn show(
    ui: &mut Ui,
    name: &str,
    panel: &Panel,
    size: Vec2,
    with_titles: bool,
    picked: Option<usize>,
) -> Drawn {
    let font = theme::small_font(ui);
    let ink = ui.visuals().weak_text_color();
    let hints = |hints: AxisHints<'static>, axis: &Axis| {
        let ticks = axis.clone();
        let hints =
            hints.formatter(move |mark, _| ticks.text_at(mark.value)).label_spacing(0.0..=0.1);
        let hints = hints.tick_label_font(font.clone()).tick_label_color(ink);
        vec![if with_titles { hints.label(RichText::new(&axis.label).small()) } else { hints }]
    };
    let colours: Vec<_> = (0..)
        .zip(&panel.series)
        .map(|(index, series)| match picked {
            Some(picked) if picked != index => theme::faded(ui, rgb(series.colour)),
            _ if matches!(series.shape, Shape::Area | Shape::Bars(_)) => rgb(series.colour),
            _ => theme::line_colour(ui, series.colour),
        })
        .collect();
    let scale = font.size / 11.5;
    let grid = ui.visuals().widgets.noninteractive.bg_stroke.color;
    let plot = Plot::new(name)
        // The last label of the axis juts out.
        .width(size.x - 14.0 * scale)
        .height(size.y)
        .sense(Sense::CLICK | Sense::DRAG)
        .allow_zoom(false)
        .allow_drag(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
        .show_x(false)
        .show_y(false)
        .grid_color(grid)
        .grid_spacing(0.1..=1.0)
        .x_grid_spacer(|_| marks(&panel.x, size.x / scale, 0.0))
        .y_grid_spacer(|_| marks(&panel.y, size.y / scale, 22.0))
        .custom_x_axes(hints(AxisHints::new_x(), &panel.x))
        .custom_y_axes(hints(
            AxisHints::new_y().min_thickness((if with_titles { 58.0 } else { 42.0 }) * scale),
            &panel.y,
        ))
        .show(ui, |plot| {
            plot.set_plot_bounds_x(panel.x.range.clone());
            plot.set_plot_bounds_y(panel.y.range.clone());
            panel
                .series
                .iter()
                .zip(colours)
                .for_each(|(series, colour)| add(plot, series, colour, scale));
        });
    plot.response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
    let drawn = Drawn { response: plot.response, transform: plot.transform };
    drawn.rules(ui, panel);
    drawn
}

/// As many of the axis's ticks as fit `length`, if each takes `room` or else the width of its text.
fn marks(axis: &Axis, length: f32, room: f32) -> Vec<GridMark> {
    let widest = axis.ticks.iter().map(|tick| tick.1.chars().count()).sum::<usize>() as f32
        / axis.ticks.len().max(1) as f32;
    let room = if room > 0.0 { room } else { 7.0 * widest + 16.0 };
    let every = (room * axis.ticks.len() as f32 / (length - 30.0).max(20.0)).ceil() as usize;
    let every = every.next_power_of_two();
    let step_size = axis.range.end() - axis.range.start();
    axis.ticks.iter().step_by(every).map(|tick| GridMark { value: tick.0, step_size }).collect()
}

fn add(plot: &mut PlotUi<'_>, series: &Series, colour: egui::Color32, scale: f32) {
    let points = || series.data.iter().map(|datum| [datum.x, datum.y]).collect::<Vec<_>>();
    let column = |value: fn(&Datum) -> f64| series.data.iter().map(value).collect::<Vec<_>>();
    let area = |fill: egui::Color32| {
        FilledArea::new("", &column(|it| it.x), &column(|it| it.low), &column(|it| it.high))
            .fill_color(fill)
    };
    match series.shape {
        Shape::Line => plot.line(Line::new("", points()).color(colour).width(1.8 * scale)),
        Shape::Trace => {
            plot.line(Line::new("", points()).color(colour.gamma_multiply(0.75)).width(1.1 * scale))
        }
        Shape::Band | Shape::Area if series.data.len() < 2 => {}
        Shape::Band => plot.add(area(colour.gamma_multiply(0.25))),
        Shape::Area => plot.add(area(colour)),
        Shape::Dots => plot.points(Points::new("", points()).color(colour).radius(2.5 * scale)),
        Shape::Intervals => {
            for datum in &series.data {
                plot.line(
                    Line::new("", vec![[datum.x, datum.low], [datum.x, datum.high]])
                        .color(colour)
                        .width(1.5 * scale),
                );
            }
            plot.points(Points::new("", points()).color(colour).radius(3.5 * scale));
        }
        Shape::Bars(width) => {
            let bar = |it: &Datum| {
                Bar::new(it.x, it.high - it.low)
                    .base_offset(it.low)
                    .width(width)
                    .fill(colour)
                    .stroke(Stroke::NONE)
            };
            plot.bar_chart(BarChart::new("", series.data.iter().map(bar).collect()));
        }
    }
}

impl Drawn {
    pub(super) fn frame(&self) -> Rect {
        *self.transform.frame()
    }

    pub(super) fn position(&self, x: f64, y: f64) -> Pos2 {
        self.transform.position_from_point(&PlotPoint::new(x, y))
    }

    pub(super) fn vertical_line(&self, ui: &Ui, x: f64, stroke: Stroke) {
        ui.painter_at(self.frame()).vline(self.position(x, 0.0).x, self.frame().y_range(), stroke);
    }

    /// Labels are written where they have room; a tooltip can give the rest.
    fn rules(&self, ui: &Ui, panel: &Panel) {
        let frame = self.frame();
        let ink = ui.visuals().text_color();
        let mut taken = Vec::<Rect>::new();
        let painter = ui.painter_at(frame);
        for (x, label) in panel.rules.iter().rev() {
            let foot = pos2(self.position(*x, 0.0).x, frame.bottom());
            painter.extend(egui::Shape::dashed_line(
                &[foot, pos2(foot.x, frame.top())],
                Stroke::new(1.0, ink.gamma_multiply(0.7)),
                3.0,
                3.0,
            ));
            let text = painter.layout_no_wrap(label.clone(), theme::small_font(ui), ink);
            let (side, gap) = if foot.x + text.size().x + 8.0 > frame.right() {
                (Align2::RIGHT_BOTTOM, -4.0)
            } else {
                (Align2::LEFT_BOTTOM, 4.0)
            };
            let places = (0..3u8).map(|row| {
                side.anchor_size(
                    foot + vec2(gap, -12.0 - f32::from(row) * (text.size().y + 3.0)),
                    text.size(),
                )
            });
            let mut free = places.filter(|place| {
                !label.is_empty()
                    && taken.iter().all(|other| !other.intersects(place.expand2(vec2(6.0, 0.0))))
            });
            if let Some(place) = free.next() {
                painter.rect_filled(
                    place.expand2(vec2(2.0, 0.0)),
                    2.0,
                    ui.visuals().extreme_bg_color.gamma_multiply(0.85),
                );
                painter.galley(place.min, text, ink);
                taken.push(place);
            }
        }
    }
}
