//! The main curve and the shares over time. Dragging along either rewinds the run.

use egui::{Align2, Rect, RichText, Ui, vec2};

use super::change_labels;
use super::time_axis::{self, RIGHT_LINES, TimeAxis};
use crate::analysis::Measure;
use crate::chart::{Curves, Rgb, RunChart};
use crate::lesson::Target;
use crate::live::{Command, Snapshot};
use crate::model::Named;
use crate::text::{excerpt, grouped, percent, percent_of_all, shortened};
use crate::timeline::Branches;
use crate::ui::action::Action;
use crate::ui::explorer::Session;
use crate::ui::kit::plot;
use crate::ui::kit::theme::{self, strong};
use crate::ui::kit::widgets::{self, line_height};

/// The charts over time that any world has.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::ui) enum Curve {
    /// Cooperation, or else the first strategy's share. The branches are drawn beside it.
    Main,
    Shares,
}

/// Where a chart stands. The changes are labelled above the top one, and the generations are
/// numbered below the bottom one.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::ui) enum Place {
    Top,
    Bottom,
    Alone,
}

/// Draws the main curve above the shares, within `height`. In a game the shares say all, so the
/// main curve appears only while there is a branch to compare it with.
pub(in crate::ui) fn both(
    ui: &mut Ui,
    session: &mut Session,
    snapshot: &Snapshot,
    height: f32,
) -> TimeAxis {
    let bottom = ui.cursor().top() + height;
    let line = line_height(ui);
    let measures = &snapshot.curves.measures;
    let has_main =
        snapshot.generation().strategies().is_none() || snapshot.curves.compared().next().is_some();
    let title = if has_main { shortened(&measures.main_label(), 20) } else { "Shares".to_owned() };
    ui.spacing_mut().item_spacing.y = 3.0;
    widgets::row(ui, strong(title), |ui| {
        if snapshot.curves.branches.is_empty() {
            Action::Pin.button(ui, &mut session.asked);
        } else {
            ui.menu_button(format!("Branches ({})", snapshot.curves.branches.len()), |ui| {
                branches(ui, session, &snapshot.curves)
            });
        }
        time_axis::chooser(ui, session);
    });
    if !has_main {
        let room = ui.available_rect_before_wrap().with_max_y(bottom);
        let axis = one(ui, session, snapshot, Curve::Shares, room.height(), Place::Alone);
        session.mark(ui, Target::Cooperation, room);
        return axis;
    }
    // The key of the dashed line and the strip of changes take their room from both plots.
    let has_key = (snapshot.curves.theory().is_some()
        || snapshot.generation().strategies().is_some())
        && !session.hides_theory;
    let above = f32::from(u8::from(has_key) + u8::from(!snapshot.curves.marks.is_empty())) * line;
    let upper = (bottom - ui.cursor().top() - 2.3 * line + above) / 2.0;
    let axis = one(ui, session, snapshot, Curve::Main, upper, Place::Top);
    let title = measures.share_words.chart;
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = line;
        widgets::row(ui, strong(title), |ui| {
            if ui.available_width() > 13.0 * line {
                let hint = if theme::is_cramped(ui) {
                    "Drag sideways to rewind"
                } else {
                    "Drag to rewind, scroll to zoom"
                };
                ui.label(RichText::new(hint).small().weak());
            }
        });
    });
    one(ui, session, snapshot, Curve::Shares, bottom - ui.cursor().top(), Place::Bottom);
    axis
}

/// Draws the key of the dashed line, which says what theory it shows.
fn theory_key(ui: &mut Ui, session: &Session, snapshot: &Snapshot) {
    if let Some(theory) = snapshot.curves.theory().filter(|_| !session.hides_theory) {
        widgets::note(ui, format!("- - -  {}", theory.label())).on_hover_text(theory.explanation());
    }
    if let Some(label) = session.forecast().and_then(|it| it.label(&snapshot.curves)) {
        let text = RichText::new(format!("- - -  {}", label.trim_end_matches('.'))).small().weak();
        ui.add(egui::Label::new(text).truncate()).on_hover_text(
    "The mean-field equation of the rule in use, from the start and again from each change. The \
     Theory tab says why a run may differ");
    }
}

fn branches(ui: &mut Ui, session: &mut Session, curves: &Curves) {
    let widest_label = (0.5 * ui.ctx().content_rect().width()).min(480.0);
    egui::Grid::new("branches").max_col_width(widest_label).show(ui, |ui| {
        for branch in &curves.branches {
            if branch.points.is_some() {
                plot::sample(ui, branch.pen);
            } else {
                ui.weak("Not drawn")
                    .on_hover_text("That run is of another game, and has no such curve");
            }
            ui.add(egui::Label::new(&branch.label).truncate());
            if ui
                .button("Return")
                .on_hover_text("Continue that run, and put the current run in this list instead")
                .clicked()
            {
                session.send(Command::ReturnTo(branch.number));
            }
            if ui
                .button("Discard")
                .on_hover_text(
                    "Remove this branch from the chart. It moves to the earlier runs in the File \
                     menu",
                )
                .clicked()
            {
                session.send(Command::Discard(branch.number));
            }
            ui.end_row();
        }
    });
    if curves.branches.len() == Branches::CAPACITY {
        widgets::warning(
            ui,
            "This list is full. When a branch is added, the oldest one moves to the earlier runs \
             in the File menu. Pinned branches move last.",
        );
    }
    ui.separator();
    Action::Pin.menu_entry(ui, &mut session.asked);
}

/// Draws one chart over time, with the current generation's values to its right.
pub(in crate::ui) fn one(
    ui: &mut Ui,
    session: &mut Session,
    snapshot: &Snapshot,
    chart: Curve,
    height: f32,
    place: Place,
) -> TimeAxis {
    let curves = &snapshot.curves;
    let stack = if snapshot.generation().strategies().is_some() {
        RunChart::Shares
    } else {
        RunChart::Classes
    };
    let (mut panel, name, target, picked) = match chart {
        Curve::Shares => {
            (curves.stacked_shares(), stack.label().to_owned(), Target::Classes, session.highlight)
        }
        Curve::Main => (
            curves.main_curve(!session.hides_theory),
            curves.measures.main_label(),
            Target::Cooperation,
            None,
        ),
    };
    panel.rules.clear();
    match (session.forecast(), chart) {
        (Some(forecast), Curve::Shares) => forecast.add_to_shares(&mut panel, curves),
        (Some(forecast), Curve::Main) => forecast.add_to_main_curve(&mut panel, curves),
        (None, _) => {}
    }
    let top = ui.cursor().top();
    if chart == Curve::Main || (place == Place::Alone && stack == RunChart::Shares) {
        theory_key(ui, session, snapshot);
    }
    let lane = change_labels::reserve(ui, if place == Place::Bottom { &[] } else { &curves.marks });
    let height = height - (ui.cursor().top() - top);
    if place == Place::Top {
        panel.x.ticks.iter_mut().for_each(|tick| tick.1.clear());
    }
    let line = line_height(ui);
    let room =
        Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), height.max(2.0 * line)));
    // The plot itself leaves a margin of one line height for its last label.
    let size = room.size() - vec2((RIGHT_LINES - 1.0) * line, 0.0);
    let drawn =
        plot::show(ui, &format!("{name} over the generations"), &panel, size, false, picked);
    session.mark(ui, target, room);
    let axis = TimeAxis { x: drawn.frame().x_range(), range: curves.range.clone() };
    axis.changes(ui, snapshot, drawn.frame());
    if let Some(lane) = lane {
        change_labels::ui(ui, lane, drawn.frame().top(), &axis, &curves.marks);
    }
    // Beside a range of past generations, the current values would look like its last ones.
    if curves.range.contains(&snapshot.generation().number) {
        present(ui, snapshot, chart, &drawn, room.right());
    }
    if let Some(generation) = axis.handle_input(ui, session, snapshot, &drawn.response, true) {
        widgets::tooltip_beside(ui, room, |ui| tooltip(ui, curves, generation, chart));
    }
    axis.cursors(ui, session, snapshot, drawn.frame());
    axis
}

/// Draws the values of the generation on screen, between the plot and `right`.
fn present(ui: &Ui, snapshot: &Snapshot, chart: Curve, drawn: &plot::Drawn, right: f32) {
    let now = snapshot.generation();
    let frame = drawn.frame();
    let height = |share: f64| drawn.position(0.0, share).y;
    let line = line_height(ui);
    if chart == Curve::Main {
        let value = now.main_curve();
        let colour = theme::line_colour(ui, snapshot.curves.measures.main_curve().colour);
        let head = drawn.position(now.number as f64, value);
        ui.painter_at(frame.expand(4.0)).circle_filled(head, 3.5, colour);
        let at = egui::pos2(
            frame.right() + 8.0,
            head.y.min(frame.bottom() - 0.5 * line).max(frame.top() + 0.5 * line),
        );
        let font = egui::TextStyle::Heading.resolve(ui.style());
        ui.painter().text(at, Align2::LEFT_CENTER, percent_of_all(value), font, colour);
        return;
    }
    let mut below = 0.0;
    for (index, Measure { colour, .. }) in snapshot.curves.measures.shares() {
        let share = now.shares()[index];
        let bar = Rect::from_x_y_ranges(
            frame.right() + 6.0..=right,
            height(below + share)..=height(below),
        );
        ui.painter().rect_filled(bar, 0.0, theme::rgb(*colour));
        if bar.height() > 0.9 * line {
            let ink = theme::ink_on(*colour);
            ui.painter().text(
                bar.center(),
                Align2::CENTER_CENTER,
                percent_of_all(share),
                theme::small_font(ui),
                ink,
            );
        }
        below += share;
    }
}

fn tooltip(ui: &mut Ui, curves: &Curves, generation: u64, chart: Curve) {
    let covers = |point: &&crate::timeline::Summary| (point.start..point.end).contains(&generation);
    let Some(point) = curves.points.iter().find(covers) else { return };
    ui.label(strong(match point.end - point.start {
        1 => format!("Generation {}", grouped(point.start)),
        _ => format!("Generations {} to {}", grouped(point.start), grouped(point.end - 1)),
    }));
    let line = |ui: &mut Ui, colour: Rgb, text: &str, share: f32| {
        ui.horizontal_wrapped(|ui| {
            (
                ui.colored_label(theme::rgb(colour), "■"),
                ui.label(format!("{} {}", excerpt(text), percent(share.into()))),
            )
        });
    };
    ui.spacing_mut().interact_size.y = 0.0;
    if chart == Curve::Shares {
        for (index, share) in curves.measures.listed_shares() {
            line(ui, share.colour, &share.label, point.shares[index]);
        }
    } else {
        let measures = &curves.measures;
        line(ui, measures.main_curve().colour, &measures.main_label(), point.cooperation);
        for (branch, points) in curves.compared() {
            if let Some(point) = points.iter().find(covers) {
                line(ui, branch.pen.colour, &format!("{}:", branch.label), point.cooperation);
            }
        }
    }
    let reach = (curves.range.end - curves.range.start) / 50;
    for mark in &curves.marks {
        if (mark.generation.saturating_sub(reach)..=mark.last + reach).contains(&generation) {
            ui.weak(change_labels::in_words(mark));
        }
    }
}
