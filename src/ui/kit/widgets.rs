//! Small pieces that several panels use.

use egui::style::StyleModifier;
use egui::text::{CCursor, CCursorRange};
use egui::{
    Align, Align2, Color32, ComboBox, FontId, Layout, Margin, Rect, Response, RichText, Role,
    Sense, Slider, SliderClamping, TextEdit, TextStyle, Ui, WidgetInfo, WidgetText, vec2,
};

use super::theme::{self, strong};
use crate::chart::figure::labels;
use crate::model::{Term, sigmoid};
use crate::text::{percent, signed};

/// The margin of a value box. It is narrower than a button's, since the boxes of a payoff table are
/// small.
const BOX_MARGIN: Margin = Margin::symmetric(5, 3);

pub(in crate::ui) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(4.0);
    ui.label(strong(title));
}

/// Shows a remark in small, grey type.
pub(in crate::ui) fn note(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(egui::Label::new(RichText::new(text).small().weak()).wrap())
}

/// Shows `text` and its `source`. Either may be empty.
pub(in crate::ui) fn sourced(ui: &mut Ui, text: &str, source: &str) {
    if !text.is_empty() {
        ui.label(text);
    }
    if !source.is_empty() {
        note(ui, format!("Source: {source}"));
    }
}

pub(in crate::ui) fn warning(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(RichText::new(text).small().color(ui.visuals().warn_fg_color)).wrap());
}

pub(in crate::ui) fn error(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(RichText::new(text).color(ui.visuals().error_fg_color)).wrap());
}

/// The main button of a dialog or of a lesson's step.
pub(in crate::ui) fn primary(ui: &mut Ui, text: &str) -> Response {
    ui.add(
        egui::Button::new(strong(text).color(Color32::WHITE))
            .fill(theme::rgb(crate::chart::figure::palette::COOPERATE)),
    )
}

/// Shows a task's name and progress bar. Returns the response of the button that stops the task.
pub(in crate::ui) fn progress(ui: &mut Ui, doing: &str, share: f32, button: &str) -> Response {
    let line = ui.horizontal(|ui| {
        ui.label(doing);
        ui.visuals_mut().extreme_bg_color = ui.visuals().widgets.inactive.weak_bg_fill;
        let bar = egui::ProgressBar::new(share).desired_width(150.0).corner_radius(3);
        ui.add(bar.text(percent(share.into())));
        ui.button(button)
    });
    line.inner
}

/// Lays `contents` out from the right end of the line.
pub(in crate::ui) fn at_right<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::right_to_left(Align::Center), contents).inner
}

/// One line with `label` at its start and `contents` at its end.
pub(in crate::ui) fn row<R>(
    ui: &mut Ui,
    label: impl Into<WidgetText>,
    contents: impl FnOnce(&mut Ui) -> R,
) -> R {
    explained_row(ui, label, "", contents)
}

/// A [`row`] with a tooltip on its label.
pub(in crate::ui) fn explained_row<R>(
    ui: &mut Ui,
    label: impl Into<WidgetText>,
    tooltip: &str,
    contents: impl FnOnce(&mut Ui) -> R,
) -> R {
    let line = ui.horizontal(|ui| {
        let label = ui.label(label);
        if !tooltip.is_empty() {
            label.on_hover_text(tooltip);
        }
        at_right(ui, contents)
    });
    line.inner
}

/// Shows a tooltip that leaves `subject` uncovered. It goes beside `subject` at the pointer's
/// height if there is room, or else in the window's corner farthest from the pointer.
pub(in crate::ui) fn tooltip_beside(ui: &Ui, subject: Rect, contents: impl FnOnce(&mut Ui)) {
    let Some(pointer) = ui.ctx().pointer_hover_pos() else { return };
    let screen = ui.ctx().content_rect();
    let width = 17.0 * line_height(ui);
    let room = width + 28.0;
    let (pivot, at) = if screen.right() - subject.right() >= room {
        (Align2::LEFT_CENTER, egui::pos2(subject.right() + 8.0, pointer.y))
    } else if subject.left() - screen.left() >= room {
        (Align2::RIGHT_CENTER, egui::pos2(subject.left() - 8.0, pointer.y))
    } else {
        let far = |own: f32, middle: f32| if own < middle { Align::Max } else { Align::Min };
        let corner = Align2([far(pointer.x, screen.center().x), far(pointer.y, screen.center().y)]);
        (corner, corner.pos_in_rect(&screen.shrink(8.0)))
    };
    let area = egui::Area::new(egui::Id::unique("tooltip beside")).order(egui::Order::Tooltip);
    let style = ui.style().clone();
    area.interactable(false).fade_in(false).pivot(pivot).fixed_pos(at).show(ui.ctx(), |ui| {
        ui.set_style(style);
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_width(width);
            contents(ui);
        });
    });
}

/// A menu that stays within a short window.
pub(in crate::ui) fn scrolling_menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    let height = ui.ctx().content_rect().height() - 60.0;
    // Without a least height, a menu whose entries grow would keep the height that it opened with.
    let area = egui::ScrollArea::vertical().max_height(height).min_scrolled_height(0.5 * height);
    ui.menu_button(title, |ui| area.show(ui, contents));
}

/// How long ago `time` was, as in "3 minutes ago".
pub(in crate::ui) fn ago(time: crate::platform::SystemTime) -> String {
    format!("{} ago", indicatif::HumanDuration(time.elapsed().unwrap_or_default()))
}

/// Space to paint in, which a screen reader calls `name`.
pub(in crate::ui) fn canvas(
    ui: &mut Ui,
    size: egui::Vec2,
    sense: Sense,
    name: &str,
) -> (Rect, Response) {
    let (rect, response) = ui.allocate_exact_size(size, sense);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
    (rect, response)
}

/// Where a chart is being pressed. For a finger that counts only once it has turned out to be a tap.
pub(in crate::ui) fn pressed_at(response: &Response) -> Option<egui::Pos2> {
    response.interact_pointer_pos().filter(|_| response.sense.senses_drag() || response.clicked())
}

/// A drop-down list that a screen reader calls `name`. Returns whether the choice changed.
pub(in crate::ui) fn choose<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    choices: impl IntoIterator<Item = T>,
    label: impl Fn(T) -> String,
) -> (bool, Response) {
    let before = *value;
    let text_styles = ui.style().text_styles.clone();
    let popup_style = StyleModifier::new(move |style| style.text_styles = text_styles.clone());
    let list = ComboBox::from_id_salt(name)
        .popup_style(popup_style)
        .width(60.0)
        .selected_text(label(before))
        .show_ui(ui, |ui| {
            for choice in choices {
                if ui.selectable_value(value, choice, label(choice)).clicked() {
                    ui.close();
                }
            }
        });
    (*value != before, list.response.accessible_name(name))
}

/// A drop-down list after its name, or below its name if one line has no room for both. Returns
/// whether the choice changed.
pub(in crate::ui) fn choose_in_row<T: Copy + PartialEq>(
    ui: &mut Ui,
    [name, tooltip]: [&str; 2],
    value: &mut T,
    choices: impl IntoIterator<Item = T>,
    label: impl Fn(T) -> String,
) -> bool {
    let font = TextStyle::Body.resolve(ui.style());
    let spacing = ui.spacing();
    let around = 2.0 * spacing.button_padding.x + spacing.icon_spacing + spacing.icon_width;
    let needed = text_width(ui, name, &font) + text_width(ui, &label(*value), &font) + around;
    let is_too_long = needed + 2.0 > ui.available_width();
    if is_too_long {
        ui.label(name).on_hover_text(tooltip);
    }
    let (changed, response) =
        explained_row(ui, if is_too_long { "" } else { name }, tooltip, |ui| {
            choose(ui, name, value, choices, label)
        });
    response.on_hover_text(tooltip);
    changed
}

/// A slider with no number beside it, which a screen reader calls `name`.
pub(in crate::ui) fn slider(ui: &mut Ui, name: &str, width: f32, slider: Slider<'_>) -> Response {
    let usual = ui.spacing().interact_size.y;
    ui.spacing_mut().slider_width = width;
    ui.spacing_mut().interact_size.y = 0.75 * usual;
    // By default a slider would clamp and round its value merely by being drawn.
    let response = super::finger::slider(ui, |ui| {
        ui.add(slider.show_value(false).clamping(SliderClamping::Edits))
    });
    ui.spacing_mut().interact_size.y = usual;
    response.accessible_name(name)
}

/// A box that shows `value`, and returns what was typed into it once the user leaves it.
///
/// Unlike egui's `DragValue` it never clamps, rounds or goes through a float.
pub(in crate::ui) fn value_box(ui: &mut Ui, name: &str, value: &str, width: f32) -> Option<String> {
    text_box(ui, name, value, width, Align2::RIGHT_CENTER)
}

/// A [`value_box`] for words.
pub(in crate::ui) fn name_box(ui: &mut Ui, name: &str, value: &str, width: f32) -> Option<String> {
    text_box(ui, name, value, width, Align2::LEFT_CENTER)
}

fn text_box(ui: &mut Ui, name: &str, value: &str, width: f32, align: Align2) -> Option<String> {
    let id = ui.make_persistent_id(name);
    let draft_id = id.with("draft");
    let room = width - BOX_MARGIN.sum().x - 1.0;
    let (font, at_rest) = fitted(ui, value, TextStyle::Body.resolve(ui.style()), room);
    let shown = if ui.memory(|memory| memory.has_focus(id)) { value } else { &at_rest };
    let mut text = ui.data(|data| data.get_temp(draft_id)).unwrap_or_else(|| shown.to_owned());
    let edit = TextEdit::singleline(&mut text).id(id).font(font).margin(BOX_MARGIN);
    let edit = edit.desired_width(width).align(align);
    let response = ui.add(edit).accessible_name(name);
    if response.gained_focus() {
        select_all(&response);
    }
    if response.has_focus() {
        if response.changed() {
            ui.data_mut(|data| data.insert_temp(draft_id, text));
        }
        return None;
    }
    ui.data_mut(|data| data.remove::<String>(draft_id));
    let is_new = text != value && text != at_rest;
    (is_new && !ui.input(|input| input.key_pressed(egui::Key::Escape))).then_some(text)
}

/// The font and the text that show `value` within `width`. A long value gets a smaller font. One
/// that is too long even for that ends in an ellipsis, so that a number is never read as a shorter
/// one.
pub(in crate::ui) fn fitted(
    ui: &Ui,
    value: &str,
    mut font: FontId,
    width: f32,
) -> (FontId, String) {
    let needed = text_width(ui, value, &font);
    if needed > width {
        font.size = (font.size * width / needed).floor().max(0.8 * font.size);
    }
    let shown = labels::cut(value, width.into(), &|text| text_width(ui, text, &font).into());
    (font, shown)
}

pub(in crate::ui) fn text_width(ui: &Ui, text: &str, font: &FontId) -> f32 {
    ui.painter().layout_no_wrap(text.to_owned(), font.clone(), Color32::PLACEHOLDER).size().x
}

/// Selects the text of a field, so that typing replaces it.
pub(in crate::ui) fn select_all(field: &Response) {
    let mut state = TextEdit::load_state(&field.ctx, field.id).unwrap_or_default();
    state
        .cursor
        .set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(u32::MAX as usize))));
    state.store(&field.ctx, field.id);
}

/// Draws a small square of colour with `letter` in it, which may be empty.
pub(in crate::ui) fn swatch(ui: &Ui, rect: Rect, colour: crate::chart::Rgb, letter: &str) {
    ui.painter().rect_filled(rect, 3.0, theme::rgb(colour));
    ui.painter().text(
        rect.center(),
        Align2::CENTER_CENTER,
        letter,
        theme::small_font(ui),
        theme::ink_on(colour),
    );
}

/// Draws the key to the two colours of moves.
pub(in crate::ui) fn move_key(ui: &mut Ui) {
    for (cooperates, word) in [(true, "cooperates"), (false, "defects")] {
        ui.label(RichText::new("■").color(theme::move_colour(cooperates)));
        ui.add_space(-4.0);
        ui.label(RichText::new(word).small());
    }
}

/// Draws a move in `cell`: at full height for cooperation and at half height for defection, so that
/// colour is not the only sign.
pub(in crate::ui) fn paint_move(ui: &Ui, cell: Rect, cooperates: bool) {
    let cell = if cooperates { cell } else { cell.shrink2(vec2(0.0, cell.height() / 4.0)) };
    ui.painter().rect_filled(cell, 0.0, theme::move_colour(cooperates));
}

pub(in crate::ui) fn line_height(ui: &Ui) -> f32 {
    ui.text_style_height(&TextStyle::Body)
}

/// Shows one decision: each gene × cue, their sum, and the probability that it gives.
pub(in crate::ui) fn decision(ui: &mut Ui, terms: &[Term], kappa: f64, cooperated: bool) {
    let decimal = |number: f64| format!("{number:+.1}").replace('-', "−");
    let line = |ui: &mut Ui, left: RichText, right: RichText| row(ui, left, |ui| ui.label(right));
    let sum: f64 = terms.iter().map(Term::product).sum();
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 0.0;
        for term in terms {
            let product = format!(
                "{} × {:.2} = {}",
                signed(term.weight.into()),
                term.cue,
                decimal(term.product())
            );
            let quiet = |text: String| {
                if term.product() == 0.0 {
                    RichText::new(text).small().weak()
                } else {
                    RichText::new(text).small()
                }
            };
            line(ui, quiet(term.gene.label()), quiet(product));
        }
        ui.separator();
        line(ui, "Sum of gene × cue".into(), decimal(sum).into());
        let chance = sigmoid(kappa, sum);
        let chance = if (0.01..0.99).contains(&chance) {
            percent(chance)
        } else {
            format!("{:.2}\u{a0}%", 100.0 * chance)
        };
        line(ui, "Chance of cooperating".into(), strong(chance));
        line(ui, "Its move".into(), strong(if cooperated { "Cooperated" } else { "Defected" }));
    });
}
