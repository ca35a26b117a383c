//! From TOML to a [`Lesson`].

use ringside_scenario::Named;
use ringside_scenario::file::{self, Field, Result, Schema, Table, list, quote};

use crate::code::{self, CodeExercise};
use crate::outcome::Outcome;
use crate::signals::Row;
use crate::{
    Activity, Attempt, Control, Goal, Lesson, NewCases, Panel, Prediction, Reference, format_1,
    new_case,
};

const NEWEST_FORMAT: i64 = 2;
/// The keys that mean nothing beside `[code]`.
const SCENARIO_KEYS: [&str; 10] = [
    "new_case",
    "scenario",
    "control",
    "goal",
    "outcome",
    "solution",
    "buttons",
    "show",
    "picture",
    "real_time",
];

#[rustfmt::skip]
const SCHEMA: Schema = &[
    ("", &["format", "id", "title", "chapter", "text", "buttons", "show", "picture", "real_time", "hints",
           "takeaway", "predict", "scenario", "code", "control", "goal", "outcome", "solution", "new_case",
           "further_reading"]),
    ("further_reading", &["text", "url"]),
    ("predict", &["question", "options", "answer", "because"]),
    ("control", &["label", "option"]),
    ("option", &["label", "set"]),
    ("goal", &["text", "measure", "of", "at_least", "at_most"]),
    new_case::KEYS,
    ("outcome", &["wins", "when", "says"]),
    ("solution", &["choose", "press"]),
];

impl Named for Panel {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Timeline, "timeline"),
        (Self::Fusion, "fusion"),
        (Self::Metrics, "metrics"),
        (Self::Code, "code"),
    ];
}

impl Lesson {
    /// Reads a lesson file in UTF-8 or UTF-16.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        lesson(&file::decode(bytes)?)
    }
}

fn lesson(text: &str) -> Result<Lesson> {
    let document = file::parse(text)?;
    let root_with = |schema| Table::root(text, schema, &document, 0);
    let is_format_1 = format_1::is_format_of(root_with(SCHEMA));
    let (schema, format) = if is_format_1 {
        (format_1::SCHEMA, 1)
    } else {
        (SCHEMA, NEWEST_FORMAT)
    };
    let root = root_with(schema);
    file::check_format(root, "lesson", format)?;

    let mut lesson = Lesson {
        id: id(root.require("id")?)?,
        title: root.require("title")?.string()?,
        chapter: root
            .get("chapter")
            .map_or(Ok(String::new()), Field::string)?,
        text: root.require("text")?.string()?,
        prediction: prediction(root.require("predict")?.table()?)?,
        hints: root.list("hints", Field::string)?,
        takeaway: root.require("takeaway")?.string()?,
        further_reading: root
            .tables("further_reading")?
            .into_iter()
            .map(reference)
            .collect::<Result<_>>()?,
        code: code_exercise(text, root)?,
        controls: root
            .tables("control")?
            .into_iter()
            .map(control)
            .collect::<Result<_>>()?,
        buttons: root.list("buttons", Field::choice)?,
        panels: root.list("show", Field::choice)?,
        picture: root.list("picture", Row::read)?,
        real_time: root.get("real_time").map_or(Ok(false), Field::boolean)?,
        goals: Vec::new(),
        new_cases: None,
        outcomes: Vec::new(),
        solution: Attempt::default(),
        source: text.into(),
    };
    if lesson.code.is_none() {
        if !is_format_1 && root.get("scenario").is_none() {
            return Err(root.error("a lesson needs a [scenario] or [code]".into()));
        }
        read_scoring(&mut lesson, root)?;
        settle_panels(&mut lesson, root, is_format_1)?;
        if let Some(field) = root.get("new_case") {
            if lesson.picture.is_empty() {
                return Err(field.error("a lesson with a [new_case] needs a `picture`".into()));
            }
            lesson.new_cases = Some(NewCases::read(text, field.table()?, &lesson.picture)?);
        }
    }
    Ok(lesson)
}

fn code_exercise(text: &str, root: Table) -> Result<Option<CodeExercise>> {
    let Some(field) = root.get("code") else {
        return Ok(None);
    };
    for key in SCENARIO_KEYS {
        if let Some(other) = root.get(key) {
            return Err(other.error(format!(
                "a lesson with [code] has no `{key}` outside that table"
            )));
        }
    }
    code::read(Table::root(text, code::SCHEMA, field.entries()?, field.offset()).check_keys()?)
        .map(Some)
}

/// Checks every option, and reads the goals, the outcomes and the solution.
fn read_scoring(lesson: &mut Lesson, root: Table) -> Result<()> {
    let start = Activity::read(&lesson.source, &[])?;
    for (index, control) in lesson.controls.iter().enumerate() {
        for option in 1..control.options.len() {
            Activity::read(&lesson.source, &[vec![0; index], vec![option]].concat())?;
        }
    }
    for goal in root.tables("goal")? {
        lesson.goals.push(Goal::read(goal, &start)?);
    }
    if lesson.goals.is_empty() {
        return Err(root.error("a lesson needs at least one [[goal]]".into()));
    }
    for outcome in root.tables("outcome")? {
        lesson
            .outcomes
            .push(Outcome::read(outcome, &lesson.controls)?);
    }
    lesson.solution = solution(
        root.require("solution")?.table()?,
        &lesson.controls,
        &lesson.buttons,
    )?;
    Ok(())
}

/// A picture takes the place of every panel. Format 1 always shows the timeline.
fn settle_panels(lesson: &mut Lesson, root: Table, is_format_1: bool) -> Result<()> {
    if let Some(picture) = root.get("picture").filter(|_| !lesson.picture.is_empty()) {
        if !lesson.panels.is_empty() || !lesson.buttons.is_empty() {
            return Err(
                picture.error("a lesson with a `picture` has no `show` and no `buttons`".into())
            );
        }
        return Ok(());
    }
    if is_format_1 {
        lesson.panels.push(Panel::Timeline);
    }
    Ok(())
}

fn id(field: Field) -> Result<String> {
    let id = field.string()?;
    let fits_a_link = id
        .bytes()
        .all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'));
    if fits_a_link {
        Ok(id)
    } else {
        Err(field.error("an `id` has only a to z, digits and hyphens".into()))
    }
}

fn reference(table: Table) -> Result<Reference> {
    let field = table.require("url")?;
    let url = field.string()?;
    if !url.starts_with("https://") {
        return Err(field.error("a `url` starts with https://".into()));
    }
    Ok(Reference {
        text: table.require("text")?.string()?,
        url,
    })
}

fn control(table: Table) -> Result<Control> {
    let options = table
        .tables("option")?
        .into_iter()
        .map(|option| option.require("label")?.string());
    let options = options.collect::<Result<Vec<_>>>()?;
    if options.len() < 2 {
        return Err(table.error("a `control` needs at least two of `option`".into()));
    }
    Ok(Control {
        label: table.require("label")?.string()?,
        options,
    })
}

fn prediction(table: Table) -> Result<Prediction> {
    table.require("options")?;
    let options = table.list("options", Field::string)?;
    Ok(Prediction {
        question: table.require("question")?.string()?,
        answer: position(table.require("answer")?, &options)?,
        because: table.require("because")?.string()?,
        options,
    })
}

fn solution(
    table: Table,
    controls: &[Control],
    buttons: &[ringside_core::Source],
) -> Result<Attempt> {
    let chosen = table.list("choose", Ok)?;
    if chosen.len() != controls.len() {
        return Err(table.error(format!(
            "`choose` must name one option for each of the {} controls, in order",
            controls.len()
        )));
    }
    let press = |field: Field| match field.choice()? {
        source if buttons.contains(&source) => Ok(source),
        source => Err(field.error(format!(
            "\"{}\" is not one of the lesson's `buttons`",
            source.name()
        ))),
    };
    Ok(Attempt {
        choices: chosen
            .into_iter()
            .zip(controls)
            .map(|(field, control)| position(field, &control.options))
            .collect::<Result<_>>()?,
        presses: table.list("press", press)?,
        gap: format_1::solution_gap(table)?,
    })
}

fn position(field: Field, options: &[String]) -> Result<usize> {
    let wanted = field.string()?;
    options
        .iter()
        .position(|option| *option == wanted)
        .ok_or_else(|| {
            let options: Vec<String> = options.iter().map(|option| quote(option)).collect();
            let options: Vec<&str> = options.iter().map(String::as_str).collect();
            field.error(format!(
                "`{}` is not one of the options, which are {}",
                quote(&wanted),
                list(&options, "and")
            ))
        })
}
