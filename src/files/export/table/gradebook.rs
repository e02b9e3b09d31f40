//! A class's marks, with a row for each student, and how the class answered each question.

use std::io::{self, Write};

use super::{cause, escape_formula};
use crate::lesson::{Gradebook, ItemKind};

pub(crate) fn gradebook(book: &Gradebook, to: impl Write) -> io::Result<()> {
    let parts = |kind: ItemKind| match kind {
        ItemKind::Sentences => &[""][..],
        ItemKind::Number => &["", "_expected", "_right"],
        ItemKind::Prediction | ItemKind::Task => &["", "_right"],
    };
    let of_items = book.items.iter().flat_map(|item| {
        parts(item.kind)
            .iter()
            .map(|part| format!("step{}_{}{part}", item.step + 1, item.kind.key()))
    });
    let [first, last] =
        [&["student", "points", "out_of", "remarks"][..], &["lesson", "seed", "time", "file"]]
            .map(|names| names.iter().map(|&it| it.to_owned()));
    let mut table = csv::Writer::from_writer(to);
    table.write_record(first.chain(of_items).chain(last)).map_err(cause)?;
    for row in &book.rows {
        let failure = row.marks.as_ref().err().map(|why| format!("Not graded: {why}."));
        let remarks: Vec<String> = failure.into_iter().chain(row.remarks.iter().cloned()).collect();
        let mut cells = vec![
            escape_formula(&row.work.student),
            row.points().map(|it| it.to_string()).unwrap_or_default(),
            book.items.len().to_string(),
            remarks.join(" "),
        ];
        for (index, item) in book.items.iter().enumerate() {
            let mark = row.marks.as_ref().ok().map(|marks| &marks[index]);
            cells.extend(parts(item.kind).iter().map(|&part| match (mark, part) {
                (None, _) => String::new(),
                (Some(mark), "_right") => {
                    mark.is_right.map(|it| u8::from(it).to_string()).unwrap_or_default()
                }
                (Some(mark), "_expected") => mark.expected.clone(),
                (Some(mark), _) => as_text(&mark.answer),
            }));
        }
        let seed = row.work.progress.seed.map(|it| it.to_string()).unwrap_or_default();
        cells.extend(
            [&book.class.lesson.title, &seed, &row.work.time, &row.file]
                .map(|it| escape_formula(it)),
        );
        table.write_record(cells).map_err(cause)?;
    }
    table.flush()
}

/// A student's answer in a form that no spreadsheet runs, or takes for a date as it would 1/3.
fn as_text(answer: &str) -> String {
    let is_like_date = answer.starts_with(|it: char| it.is_ascii_digit())
        && answer.contains(['/', '-', ':'])
        && !answer.contains(char::is_alphabetic);
    if is_like_date { format!("'{answer}") } else { escape_formula(answer) }
}

pub(crate) fn class_answers(book: &Gradebook, to: impl Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(to);
    table.write_record(["step", "kind", "question", "answer", "students"]).map_err(cause)?;
    for (index, item) in book.items.iter().enumerate() {
        for (answer, students) in book.tally(index) {
            let (step, question) = ((item.step + 1).to_string(), escape_formula(&item.question));
            table
                .write_record([
                    step,
                    item.kind.key().to_owned(),
                    question,
                    as_text(&answer),
                    students.to_string(),
                ])
                .map_err(cause)?;
        }
    }
    table.flush()
}
