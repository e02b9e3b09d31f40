//! The course as a map: its weeks, their lessons, and how far the student has got.

use egui::collapsing_header::CollapsingState;
use egui::{Button, Label, RichText, Sense, Stroke, Ui, vec2};

use super::Navigation;
use crate::files::documents::lesson;
use crate::lesson::{Course, Progress, Student, Week, markup};
use crate::ui::action::Action;
use crate::ui::explorer::Explorer;
use crate::ui::kit::theme::strong;
use crate::ui::kit::widgets::{self, line_height, name_box};
use crate::ui::message::Message;
use crate::workspace::{FileAction, ProgressStore};

/// What the map shows of one lesson.
struct Stop {
    /// Its number, if it is built in.
    number: Option<usize>,
    progress: Progress,
}

/// The progress in each week's lessons. It is read again whenever the map comes into view.
pub(super) struct Map(Vec<Vec<Stop>>);

impl Map {
    pub(super) fn of(course: &Course, store: &ProgressStore) -> Self {
        let stops = |week: &Week| {
            let numbered = week.lessons.iter().map(|it| (it, lesson::number_of(it)));
            numbered.map(|(it, number)| Stop { number, progress: store.peek(it, number) }).collect()
        };
        Self(course.weeks.iter().map(stops).collect())
    }

    /// `last_week` is the week of the lesson that was open last.
    pub(super) fn ui(
        &self,
        ui: &mut Ui,
        course: &Course,
        student: &Student,
        last_week: Option<usize>,
        explorer: &mut Explorer,
        typed_name: &mut Option<String>,
    ) -> Option<Navigation> {
        ui.heading(&course.title);
        if !course.summary.is_empty() {
            widgets::note(ui, markup::plain(&course.summary));
        }
        *typed_name = name(ui, student);
        let mut navigation = None;
        let is_finished = |stop: &Stop| stop.progress.is_finished;
        let (done, all) = (
            self.0.iter().flatten().filter(|it| is_finished(it)).count(),
            self.0.iter().flatten().count(),
        );
        widgets::note(ui, format!("You have finished {done} of {all} lessons."));
        let present =
            last_week.or_else(|| self.0.iter().position(|week| !week.iter().all(is_finished)));
        let mut position = 0;
        for (index, (week, stops)) in course.weeks.iter().zip(&self.0).enumerate() {
            let id = ui.make_persistent_id((&course.title, index, present));
            let mut state =
                CollapsingState::load_with_default_open(ui.ctx(), id, present == Some(index));
            if week_button(ui, index, week, stops, state.is_open()) {
                state.toggle(ui);
            }
            state.show_body_unindented(ui, |ui| {
                let chosen = ui.indent(id, |ui| lessons(ui, index, week, stops, position)).inner;
                navigation = chosen.or(navigation.take());
            });
            position += stops.len();
        }
        ui.separator();
        ui.horizontal_wrapped(|ui| {
            let session = &mut explorer.session;
            Action::Duel.button(ui, &mut session.asked);
            if ui
                .button("Open a lesson…")
                .on_hover_text("Open the file of a lesson or of a course")
                .clicked()
            {
                session.asked.push(Action::Open);
            }
            if ui
                .button("Grade…")
                .on_hover_text("Make a gradebook from the files that a class has handed in")
                .clicked()
            {
                session.messages.push(Message::AskForFile(FileAction::Grade));
            }
        });
        navigation
    }
}

/// Draws the box for the student's name. Returns a new name, once it has been typed.
pub(super) fn name(ui: &mut Ui, student: &Student) -> Option<String> {
    const HELP: &str = "You need a name only to hand in your answers. It gives you runs of your own, and each name has its own progress";
    let typed = widgets::explained_row(ui, "Your name", HELP, |ui| {
        name_box(ui, "Your name", &student.name, ui.available_width())
    });
    if let Some(seed) = student.given_seed {
        widgets::note(ui, format!("Your runs have the given seed, {seed}."));
    }
    typed
}

/// Asks whether the answers of the `earlier` student belong to the one who has just typed a name.
pub(super) fn offer_answers(ui: &mut Ui, earlier: Option<&Student>) -> Option<Navigation> {
    let drawn = ui.scope(|ui| {
        widgets::warning(
            ui,
            format!("There are answers under the name “{}”. Are they yours?", earlier?.name),
        );
        let buttons = ui.horizontal_wrapped(|ui| {
            [("Yes, bring them along", true), ("No", false)]
                .map(|(label, reply)| ui.button(label).clicked().then_some(reply))
        });
        buttons.inner.into_iter().flatten().next()
    });
    drawn.inner.map(Navigation::BringAnswers)
}

/// Draws a week's title, above a line with a dot for each lesson. Returns whether it was clicked.
fn week_button(ui: &mut Ui, index: usize, week: &Week, stops: &[Stop], is_open: bool) -> bool {
    let (line, title) = (line_height(ui), format!("Week {}: {}", index + 1, week.title));
    let drawn = ui.scope_builder(egui::UiBuilder::new().sense(Sense::click()), |ui| {
        let is_lit = is_open || ui.response().hovered() || ui.response().has_focus();
        let fill = if is_lit {
            ui.visuals().widgets.inactive.weak_bg_fill
        } else {
            ui.visuals().faint_bg_color
        };
        egui::Frame::new().inner_margin(6).corner_radius(5).fill(fill).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.add(Label::new(strong(&title)).wrap());
            let (row, _) =
                ui.allocate_exact_size(vec2(ui.available_width(), 0.7 * line), Sense::hover());
            let (radius, ink, faint) =
                (0.28 * line, ui.visuals().hyperlink_color, ui.visuals().weak_text_color());
            let step = (1.4 * line).min(row.width() / stops.len().max(1) as f32);
            let centre =
                |place: usize| row.left_center() + vec2(radius + 1.0 + step * place as f32, 0.0);
            for (place, Stop { progress, .. }) in stops.iter().enumerate() {
                if place > 0 {
                    let ends =
                        [centre(place - 1) + vec2(radius, 0.0), centre(place) - vec2(radius, 0.0)];
                    ui.painter().line_segment(ends, Stroke::new(1.0, faint));
                }
                let is_begun = progress.is_finished || progress.has_begun();
                ui.painter().circle_stroke(
                    centre(place),
                    radius,
                    Stroke::new(1.2, if is_begun { ink } else { faint }),
                );
                let filled =
                    if progress.is_finished { radius } else { 0.45 * radius * f32::from(is_begun) };
                ui.painter().circle_filled(centre(place), filled, ink);
            }
        });
    });
    let finished = stops.iter().filter(|it| it.progress.is_finished).count();
    drawn
        .response
        .widget_info(|| egui::WidgetInfo::selected(egui::Role::Button, true, is_open, &title));
    drawn
        .response
        .on_hover_text(format!("You have finished {finished} of its {} lessons", stops.len()))
        .clicked()
}

/// Draws the lessons of the week with this `index`. The first has this position in its course.
fn lessons(
    ui: &mut Ui,
    index: usize,
    week: &Week,
    stops: &[Stop],
    first: usize,
) -> Option<Navigation> {
    let mut navigation = None;
    for ((lesson, stop), position) in week.lessons.iter().zip(stops).zip(first..) {
        let button = Button::new((strong(&lesson.title), egui::Atom::grow())).wrap();
        let button = ui.add(button.min_size(vec2(ui.available_width(), 0.0)));
        let tooltip =
            stop.number.map_or("Open this lesson".to_owned(), |it| format!("Open lesson {it}"));
        if button.on_hover_text(tooltip).clicked() {
            navigation = Some(Navigation::To(position));
        }
        ui.add_space(-3.0);
        if let Some(note) = progress_note(&stop.progress) {
            ui.label(RichText::new(note).small().color(ui.visuals().hyperlink_color));
            ui.add_space(-5.0);
        }
        widgets::note(ui, markup::plain(&lesson.summary));
    }
    if week.teacher.is_some()
        && ui
            .small_button("For the teacher")
            .on_hover_text("A plan for this week's class, and exercises with answers")
            .clicked()
    {
        navigation = Some(Navigation::TeachersPage(index));
    }
    ui.add_space(4.0);
    navigation
}

/// The status that the map shows for a lesson that the student has begun.
fn progress_note(progress: &Progress) -> Option<String> {
    let steps = progress.answers.len();
    if progress.is_finished {
        return Some("✓ Finished".to_owned());
    }
    progress
        .has_begun()
        .then(|| format!("You are at step {} of {steps}", (progress.page + 1).min(steps)))
}
