//! Phones, tablets, and a frame inside another page.

use egui::{Event, PointerButton, Rect, TouchDeviceId, TouchId, TouchPhase};

use super::lectern::page_through;
use super::*;
use crate::files::documents::lesson;
use crate::platform::transfer::in_tests::use_messages;
use crate::testing::tiny;

const PHONE: Vec2 = vec2(390.0, 844.0);

impl Window {
    /// Moves a finger in ten steps, with the events that a browser sends.
    fn swipe(&mut self, from: Pos2, by: Vec2) -> Arc<Snapshot> {
        for step in 0..=10 {
            let pos = from + by * step as f32 / 10.0;
            let button = |pressed| Event::PointerButton {
                pos,
                button: PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            };
            let touch = |phase| Event::Touch {
                device_id: TouchDeviceId(0),
                id: TouchId(0),
                phase,
                pos,
                force: None,
            };
            self.harness.input_mut().events.extend(match step {
                0 => vec![button(true), touch(TouchPhase::Start)],
                10 => vec![button(false), Event::PointerGone, touch(TouchPhase::End)],
                _ if by == Vec2::ZERO => continue,
                _ => vec![Event::PointerMoved(pos), touch(TouchPhase::Move)],
            });
            self.harness.step();
        }
        self.settle()
    }
}

#[test]
fn every_lesson_can_be_taken_with_its_subject_in_view_and_its_jobs_behind_messages() {
    use_messages();
    for size in [PHONE, vec2(820.0, 1180.0)] {
        let mut window = Window::sized(tiny(), size, 1.0);
        for lesson in lesson::built_in() {
            page_through(&mut window, lesson, |window, step, _| {
                if step.point_at.is_some() && step.task().is_none() {
                    // Some pictures come from the background.
                    let shown = eventually(|| {
                        window.harness.step();
                        window.app().explorer().session.marked_in_view
                    });
                    // The lowest target is a legend of one line.
                    assert!(
                        shown.height() > 15.0,
                        "{size}, {}: {}: {shown:?}",
                        lesson.title,
                        step.title
                    );
                }
                if step.duel.is_some() {
                    assert!(
                        Rect::from_min_size(Pos2::ZERO, size)
                            .contains_rect(window.control("Defect").rect())
                    );
                }
            });
        }
    }
}

#[test]
fn a_swipe_on_a_chart_scrolls_the_page_and_a_tap_rewinds() {
    let mut window = Window::sized(tiny(), vec2(390.0, 1100.0), 1.0);
    window.steps(100);
    let chart = |window: &Window| window.control("Cooperation over the generations").rect();
    let before = chart(&window);
    assert_eq!(window.swipe(before.center(), vec2(-20.0, -100.0)).generation().number, 100);
    window.harness.run_steps(20);
    assert!(chart(&window).top() < before.top() - 50.0);
    let tapped = window.swipe(chart(&window).center(), Vec2::ZERO).generation().number;
    let dragged = window.swipe(chart(&window).center(), vec2(60.0, 5.0)).generation().number;
    assert!(tapped + 10 < dragged && dragged < 100, "{tapped}, {dragged}");
}

#[test]
fn a_swipe_on_a_slider_scrolls_the_page_and_a_tap_or_a_drag_moves_it() {
    let mut window = Window::sized(tiny(), PHONE, 1.0);
    window.activate("Controls");
    window.control("Mutation").scroll_to_me();
    window.harness.run_steps(30);
    let slider = |window: &Window| window.control("Mutation").rect();
    let p_mut = |shown: Arc<Snapshot>| shown.generation().params.p_mut;
    let before = slider(&window);
    assert_eq!(p_mut(window.swipe(before.center(), vec2(10.0, 100.0))), 0.05);
    assert!(slider(&window).top() > before.top() + 50.0);
    let tapped = p_mut(window.swipe(slider(&window).center(), Vec2::ZERO));
    let dragged = p_mut(window.swipe(slider(&window).center(), vec2(-60.0, 5.0)));
    assert!(dragged < tapped && tapped < 0.05, "{dragged}, {tapped}");
}

#[test]
fn a_phone_shows_the_curves_and_the_buttons_that_a_lesson_speaks_of() {
    let mut window = Window::sized(tiny(), PHONE, 1.0);
    page_through(&mut window, &lesson::built_in()[25], |window, step, _| {
        assert!(step.question.is_none() || window.shows("over the generations"), "{}", step.title);
    });
    page_through(&mut window, &lesson::built_in()[27], |_, _, _| ());
    for name in ["Restart", "Step", "Step by event"] {
        assert!(Rect::from_min_size(Pos2::ZERO, PHONE).contains_rect(window.control(name).rect()));
    }
}

#[test]
fn a_tablet_has_one_toolbar_on_a_lessons_last_page() {
    let mut window = Window::sized(tiny(), vec2(820.0, 1180.0), 1.0);
    page_through(&mut window, &lesson::built_in()[12], |_, _, _| ());
    window.click("Payoffs");
    assert_eq!(
        window.harness.query_all_by(|node| node.label().as_deref() == Some("Paint")).count(),
        1
    );
}

#[test]
fn an_embedded_world_shows_only_what_its_link_names_and_keeps_nothing() {
    let mut window = Window::new(tiny())
        .opened_on("#embed&game=hawk-dove&sliders=C,p_mut&chart=theory&generation=3");
    window.enter("Value of C", "9");
    window.control("Mutation value");
    window.press(Modifiers::COMMAND, Key::O);
    assert!(
        ["File", "Value of V", "New here", "Speed", "Cancel"].iter().all(|it| !window.shows(it))
    );
    window.app().save_while_playing();
    window.settle();
    assert!(window.app().autosaver.dirs().autosaves.list().is_empty());
}

#[test]
fn a_link_for_embedding_does_not_cost_the_run_that_it_replaces() {
    let mut window = Window::new(tiny());
    window.enter("Mutation value", "0.5");
    window.ask(Message::OpenLink("#embed&side=4&generation=1".to_owned()));
    eventually(|| {
        window.settle();
        window.app().autosaver.earlier_runs().iter().find(|it| it.is_work).map(drop)
    });
    window.ask(Message::OpenLink(String::new()));
    window.control("File");
}
