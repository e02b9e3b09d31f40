//! The gradebook of what a class has handed in, with a row for each student.

use std::collections::HashMap;
use std::time::Duration;

use super::marks::{Mark, Verdict, verdicts};
use super::{Exercise, Lesson, Progress, Step, Student, markup};
use crate::text::{Reason, counted, excerpt};

/// One student's work in one lesson.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HandIn {
    pub(crate) student: String,
    /// When it was written, by the student's clock. Later times sort later.
    pub(crate) time: String,
    pub(crate) progress: Progress,
    /// For each step that was done, the state hash at its end.
    pub(crate) hashes: Vec<Option<String>>,
}

/// The files of one lesson.
#[derive(Clone, Debug)]
pub(crate) struct Class {
    pub(crate) lesson: Lesson,
    /// Each file's name, and what it holds.
    pub(crate) files: Vec<(String, HandIn)>,
    /// For each other file, a sentence that names it and says why it is not graded.
    pub(crate) set_aside: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ItemKind {
    Prediction,
    Number,
    Sentences,
    Task,
}

/// One thing that a lesson asks for. It is worth one point.
#[derive(Debug)]
pub(crate) struct Item {
    /// Counted from 0.
    pub(crate) step: usize,
    pub(crate) kind: ItemKind,
    pub(crate) question: String,
}

#[derive(Debug)]
pub(crate) struct Row {
    pub(crate) file: String,
    pub(crate) work: HandIn,
    /// One for each item. It fails if the file's results do not replay.
    pub(crate) marks: Result<Vec<Mark>, Reason>,
    pub(crate) remarks: Vec<String>,
    /// Whether there was no time to replay all its steps.
    is_cut_short: bool,
}

#[derive(Debug)]
pub(crate) struct Gradebook {
    pub(crate) class: Class,
    pub(crate) items: Vec<Item>,
    /// In the order of the students' names.
    pub(crate) rows: Vec<Row>,
    /// A sentence for each file that gives way to another with the same name.
    passed_over: Vec<String>,
}

impl ItemKind {
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Prediction => "prediction",
            Self::Number => "number",
            Self::Sentences => "sentences",
            Self::Task => "task",
        }
    }
}

impl Row {
    pub(crate) fn points(&self) -> Option<usize> {
        Some(self.marks.as_ref().ok()?.iter().filter(|it| it.has_point).count())
    }
}

impl Gradebook {
    pub(crate) const NO_DEFENCE: &str = "Replaying finds files that are damaged or carelessly copied. It is no \
        defence against a determined cheat: a student can read the lesson's answers, start again, or edit the file.";

    /// The time that grading may take, unless every step is asked for.
    pub(crate) const USUAL_TIME: Duration = Duration::from_secs(45);

    /// To keep to `time`, it leaves out steps that no point depends on. `report` is told how many files
    /// are done, and of how many.
    pub(crate) async fn of(
        mut class: Class,
        time: Option<Duration>,
        report: &(dyn Fn(u64, u64) + Sync),
    ) -> Self {
        let items = items(&class.lesson);
        class.files.sort_by_cached_key(|(file, it)| {
            (Student::seed_of(&it.student), std::cmp::Reverse(it.time.clone()), file.clone())
        });
        let verdicts = verdicts(&class, &items, time, report).await;
        let files: Vec<Tried<'_>> = class
            .files
            .iter()
            .zip(verdicts)
            .map(|((file, work), verdict)| Tried { file, work, verdict })
            .collect();
        let seed_of = |file: &Tried<'_>| Student::seed_of(&file.work.student);
        let students = || files.chunk_by(|one, other| seed_of(one) == seed_of(other));
        let names: HashMap<Option<u64>, String> =
            students().map(|own| (seed_of(&own[0]), own[0].work.student.clone())).collect();
        let mut graded: Vec<(Row, Vec<String>)> = students().map(row_of).collect();
        for (row, _) in graded.iter_mut().filter(|_| !class.lesson.has_one_run()) {
            row.remarks.extend(remark_on_seed(&row.work, &names));
        }
        graded.sort_by_cached_key(|(row, _)| (row.work.student.to_lowercase(), row.file.clone()));
        let (rows, others): (Vec<Row>, Vec<Vec<String>>) = graded.into_iter().unzip();
        Self { class, items, rows, passed_over: others.concat() }
    }

    /// What was left out for lack of time, if anything was.
    pub(crate) fn note_on_time(&self) -> Option<String> {
        let count = self.rows.iter().filter(|row| row.is_cut_short).count() as u64;
        (count > 0).then(|| format!(
            "To save time, only the first steps were replayed for {}, as the remarks say. No point depends on the other \
             steps' runs, but a wrong state hash in them would not be noticed.",
            counted(count, "student")
        ))
    }

    pub(crate) fn heading(&self) -> String {
        let graded = self.rows.iter().filter(|row| row.marks.is_ok()).count() as u64;
        let others = match self.problems().len() as u64 {
            0 => String::new(),
            count => format!(" {} could not be graded.", counted(count, "file")),
        };
        let (title, points) =
            (excerpt(&self.class.lesson.title), counted(self.items.len() as u64, "point"));
        format!("“{title}” is graded for {}, out of {points}.{others}", counted(graded, "student"))
    }

    /// A sentence for each file that is not graded, with its name and the cause.
    pub(crate) fn problems(&self) -> Vec<String> {
        let unreplayed = self
            .rows
            .iter()
            .filter_map(|row| Some(format!("{}: {}", row.file, row.marks.as_ref().err()?)));
        self.class.set_aside.iter().chain(&self.passed_over).cloned().chain(unreplayed).collect()
    }

    /// How the graded students answered the item at `index`: each kind of answer, and how many gave it.
    pub(crate) fn tally(&self, index: usize) -> Vec<(String, usize)> {
        let Item { step, kind, .. } = self.items[index];
        let marks = || self.rows.iter().filter_map(|row| Some(&row.marks.as_ref().ok()?[index]));
        let count = |is_wanted: &dyn Fn(&Mark) -> bool| marks().filter(|it| is_wanted(it)).count();
        let by_verdict = |words: [&str; 2]| {
            [true, false]
                .into_iter()
                .zip(words)
                .map(|(is_right, words)| {
                    (words.to_owned(), count(&|it| it.is_right == Some(is_right)))
                })
                .collect()
        };
        let mut tally: Vec<(String, usize)> = match (kind, &self.class.lesson.steps[step].question)
        {
            (ItemKind::Prediction, Some(question)) => {
                let choice = |(position, text): (usize, &String)| {
                    let text = markup::plain(text);
                    let chosen = count(&|it| it.answer == text);
                    (
                        if position == question.answer {
                            format!("{text} (the usual result)")
                        } else {
                            text
                        },
                        chosen,
                    )
                };
                question.choices.iter().enumerate().map(choice).collect()
            }
            (ItemKind::Number, _) => by_verdict(["Right", "Wrong"]),
            (ItemKind::Task, _) => by_verdict(["Done", "Tried, but not done"]),
            _ => vec![("Written".to_owned(), count(&|it| it.has_point))],
        };
        tally.push(("No answer".to_owned(), count(&|it| it.answer.is_empty())));
        tally
    }
}

fn items(lesson: &Lesson) -> Vec<Item> {
    let of_step = |(index, step): (usize, &Step)| {
        let prediction = step.question.as_ref().map(|it| (ItemKind::Prediction, it.text.as_str()));
        let exercise = step.exercise.as_ref().map(|exercise| match exercise {
            Exercise::Number(_) => (ItemKind::Number, exercise.text()),
            Exercise::Sentences(_) => (ItemKind::Sentences, exercise.text()),
            Exercise::Task(_) => (ItemKind::Task, exercise.text()),
        });
        let asked = prediction.into_iter().chain(exercise);
        asked
            .map(|(kind, text)| Item { step: index, kind, question: markup::plain(text) })
            .collect::<Vec<_>>()
    };
    lesson.steps.iter().enumerate().flat_map(of_step).collect()
}

fn remark_on_seed(work: &HandIn, names: &HashMap<Option<u64>, String>) -> Option<String> {
    match (work.progress.seed, names.get(&work.progress.seed)) {
        (seed, _) if seed == Student::seed_of(&work.student) => None,
        (None, _) => {
            Some("It was taken before a name was typed, with the lesson's own seed.".to_owned())
        }
        (_, Some(other)) => Some(format!("Its seed is that of {}.", excerpt(other))),
        (Some(_), None) => Some("Its seed is not that of this name.".to_owned()),
    }
}

/// A file that has been replayed.
struct Tried<'a> {
    file: &'a str,
    work: &'a HandIn,
    verdict: Result<Verdict, Reason>,
}

/// Grades the latest of one student's `files` that replays, and says why each other is set aside. The latest file comes first.
fn row_of(files: &[Tried<'_>]) -> (Row, Vec<String>) {
    let chosen = files.iter().position(|it| it.verdict.is_ok()).unwrap_or(0);
    let &Tried { file, work, ref verdict } = &files[chosen];
    let why_set_aside = |(index, other): (usize, &Tried<'_>)| match &other.verdict {
        _ if index == chosen => None,
        Err(cause) => Some(format!("{}: {cause}", other.file)),
        Ok(_) => Some(format!(
            "{}: it is doubled, since {} also handed in {file}, which is no older",
            other.file,
            excerpt(&work.student)
        )),
    };
    let others = files.iter().enumerate().filter_map(why_set_aside).collect();
    let which = match &files[0].verdict {
        Err(cause) if chosen > 0 => format!(" The latest is not graded: {cause}."),
        _ => " It is the latest.".to_owned(),
    };
    let on_files = (files.len() > 1).then(|| {
        format!("This is one of {} with this name.{which}", counted(files.len() as u64, "file"))
    });
    let (replayed, done) = verdict.as_ref().map_or((0, 0), |it| it.replayed);
    let is_cut_short = replayed < done;
    let on_time =
        is_cut_short.then(|| format!("It was replayed only to step {replayed} of {done}."));
    let marks = verdict.clone().map(|it| it.marks);
    let remarks = on_files.into_iter().chain(on_time).collect();
    (Row { file: file.to_owned(), work: work.clone(), marks, remarks, is_cut_short }, others)
}
