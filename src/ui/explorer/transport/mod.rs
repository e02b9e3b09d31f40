//! The bar with Play, Step, Restart, the speed and the current generation.

mod fast_forward;
mod fixation;
mod stepping;

use egui::{Button, Label, Slider, TextWrapMode, Ui, vec2};

use super::Session;
use crate::analysis::Generation;
use crate::live::{Command, Snapshot, Speed};
use crate::text::{grouped, percent_of_all, shortened, whole};
use crate::ui::action::Action;
use crate::ui::kit::theme::strong;
use crate::ui::kit::widgets::{self, line_height};

/// The speed slider's steps, in generations per second. One more step after them means unlimited.
const RATES: [u32; 11] = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000];

/// The width of the main curve's value, in line heights.
const MAIN_CURVE_LINES: f32 = 8.6;

fn place(speed: Speed) -> usize {
    match speed {
        Speed::PerSecond(rate) => {
            RATES.partition_point(|&slower| slower < rate).min(RATES.len() - 1)
        }
        Speed::Unlimited => RATES.len(),
    }
}

fn set_speed(session: &mut Session, place: usize) {
    session.send(Command::SetSpeed(
        RATES.get(place).map_or(Speed::Unlimited, |&rate| Speed::PerSecond(rate)),
    ));
}

pub(super) fn change_speed(session: &mut Session, by: isize) {
    set_speed(session, place(session.speed).saturating_add_signed(by));
}

/// A label that keeps its width as its digits change.
fn readout(ui: &mut Ui, text: impl Into<egui::WidgetText>, lines: f32) -> egui::Response {
    let size = vec2(lines * line_height(ui), ui.spacing().interact_size.y);
    let label = |ui: &mut Ui| {
        ui.set_min_size(size);
        ui.add(Label::new(text).wrap_mode(TextWrapMode::Extend))
    };
    ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), label).inner
}

pub(super) fn has_two_rows(ui: &Ui) -> bool {
    ui.available_width() < 66.0 * line_height(ui)
}

/// `shown` has the agents in the picture. If `by_event`, Step and Back go by one event.
fn ui(ui: &mut Ui, session: &mut Session, snapshot: &Snapshot, shown: &Generation, by_event: bool) {
    let line = line_height(ui);
    let generation = snapshot.generation();
    let is_narrow = has_two_rows(ui);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 0.3 * line;
        play_button(ui, session);
        for (action, tooltip) in
            [(Action::StepBack, "Go back by one event"), (Action::Step, "Play one event")]
        {
            if !by_event {
                action.button(ui, &mut session.asked);
            } else if ui
                .button(action.label())
                .on_hover_text(format!("{tooltip} ({})", action.keys(ui.ctx())))
                .clicked()
            {
                session.asked.push(action);
            }
        }
        restart_button(ui, session);
        Action::NewSeed.button(ui, &mut session.asked);
        ui.add_space(0.5 * line);
        speed(ui, session, snapshot);
        if is_narrow {
            ui.end_row();
        }
        position(ui, session, snapshot);
        main_curve(ui, shown);
        let seed = format!("Seed {}", generation.params.seed);
        readout(ui, seed.clone(), 0.52 * seed.len() as f32)
            .on_hover_text(crate::model::Field::Seed.help());
    });
}

fn play_button(ui: &mut Ui, session: &mut Session) {
    let label = if session.is_playing() { "Pause" } else { "Play" };
    let button = Button::new(strong(label)).min_size(vec2(3.8 * line_height(ui), 0.0));
    Action::PlayPause.on(ui, button, &mut session.asked);
}

/// The one row that a lesson has room for on a projector or a phone. The keys of the other controls still work.
pub(super) fn brief(ui: &mut Ui, session: &mut Session, snapshot: &Snapshot) {
    ui.horizontal(|ui| {
        play_button(ui, session);
        Action::Step.button(ui, &mut session.asked);
        restart_button(ui, session);
        if ui.available_width() > 23.0 * line_height(ui) {
            position(ui, session, snapshot);
        } else {
            readout(
                ui,
                strong(format!("Generation {}", grouped(snapshot.generation().number))),
                7.0,
            );
        }
        if ui.available_width() > MAIN_CURVE_LINES * line_height(ui) {
            main_curve(ui, snapshot.generation());
        }
    });
}

/// The row of a world that is embedded in another page.
pub(super) fn embedded(ui: &mut Ui, session: &mut Session, snapshot: &Snapshot) {
    ui.horizontal_wrapped(|ui| {
        play_button(ui, session);
        restart_button(ui, session);
        readout(ui, strong(format!("Generation {}", grouped(snapshot.generation().number))), 7.5);
    });
}

fn restart_button(ui: &mut Ui, session: &mut Session) {
    let is_due = session.waits_for_restart();
    let label = if is_due { "Restart to apply" } else { Action::Restart.label() };
    Action::Restart.on(ui, Button::new(label).selected(is_due), &mut session.asked);
}

/// Shows cooperation or, if no strategy of a game cooperates, the first strategy's share.
fn main_curve(ui: &mut Ui, generation: &Generation) {
    let measures = generation.measures();
    let tooltip = match generation.strategies() {
        None => "The share of this generation's moves that are cooperative",
        Some(_) if measures.has_cooperation() => "The share of agents whose strategy cooperates",
        Some(_) => "The share of agents who follow this strategy",
    };
    let name = shortened(&measures.main_curve().label, 12);
    readout(
        ui,
        strong(format!("{name} {}", percent_of_all(generation.main_curve()))),
        MAIN_CURVE_LINES,
    )
    .on_hover_text(tooltip);
}

/// Shows the number of the generation on screen. Typing another number goes to that generation.
fn position(ui: &mut Ui, session: &mut Session, snapshot: &Snapshot) {
    let generation = snapshot.generation();
    let line = line_height(ui);
    readout(ui, strong("Generation"), 4.5).on_hover_ui(|ui| {
        ui.label(format!(
            "Type the number of a generation that has been played to go there.\nState hash {}",
            generation.population.state_hash()
        ));
    });
    let width = (0.55 * grouped(snapshot.head).len() as f32 + 0.8).max(4.7) * line;
    if let Some(typed) =
        widgets::value_box(ui, "Go to generation", &grouped(generation.number), width)
    {
        match whole(&typed.replace(',', ""), &(0..=snapshot.head)) {
            Ok(goal) => session.send(Command::Seek(goal)),
            Err(reason) => session.error = Some(format!("Generation: {reason}.")),
        }
    }
    let remark = match snapshot.seeking {
        Some(_) => "replaying…".to_owned(),
        None if generation.number < snapshot.head => format!("of {}", grouped(snapshot.head)),
        None => String::new(),
    };
    readout(ui, egui::RichText::new(remark).weak(), width / line);
}

fn speed(ui: &mut Ui, session: &mut Session, snapshot: &Snapshot) {
    let mut chosen = place(session.speed);
    if ui.available_width() > 14.0 * line_height(ui) {
        ui.label("Speed");
    }
    let slider = widgets::slider(
        ui,
        "Speed",
        5.5 * line_height(ui),
        Slider::new(&mut chosen, 0..=RATES.len()),
    );
    if slider
        .on_hover_text(
            "Set the speed in generations per second. The right end is unlimited (Up and Down \
             keys)",
        )
        .changed()
    {
        set_speed(session, chosen);
    }
    let measured =
        Some(snapshot.generations_per_second).filter(|&rate| session.is_playing() && rate > 0.0);
    let text = match session.speed {
        Speed::PerSecond(rate) => format!("{}/s", grouped(rate.into())),
        Speed::Unlimited => "Unlimited".to_owned(),
    };
    let response = readout(ui, text, 4.8);
    if let Some(rate) = measured {
        response.on_hover_text(format!("The run is playing {rate:.1} generations per second"));
    }
}
