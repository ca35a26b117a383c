//! The few statements that a race is written in.

use ringside_scenario::file::quote;

/// With the bound on a run's steps, this bounds the time that a run can take.
const MAX_TERMS: usize = 65_536;

pub(super) type Memory = [(String, Vec<i32>)];
type Parsed<T> = Result<T, String>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Term {
    Number(i32),
    /// A name that is not shared. Each program has its own, and they start at 0.
    Register(String),
    /// A shared variable, and the index into it.
    Cell(usize, Box<Term>),
}

/// Terms to add, each with its sign.
pub(super) type Sum = Vec<(i32, Term)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Condition {
    pub left: Sum,
    pub equal: bool,
    pub right: Sum,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Statement {
    Assign(Term, Sum),
    Goto(Option<Condition>, usize),
    Mask,
    Unmask,
    Sleep,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub name: String,
    /// As written, with any label and comment.
    pub lines: Vec<String>,
    pub(super) statements: Vec<Statement>,
}

impl Program {
    /// An error comes with the line that it is about.
    pub(super) fn parse<'a>(
        name: String,
        text: &'a str,
        memory: &Memory,
    ) -> Result<Self, (&'a str, String)> {
        let code = |line: &'a str| line.split('#').next().unwrap_or_default().trim();
        let lines: Vec<&str> = text
            .lines()
            .map(str::trim)
            .filter(|line| !code(line).is_empty())
            .collect();
        let parts: Vec<(&str, &str)> = lines
            .iter()
            .map(|line| code(line).split_once(':').unwrap_or(("", code(line))))
            .collect();
        let target = |label: &str| {
            let line = parts
                .iter()
                .position(|(own, _)| !own.is_empty() && own.trim() == label.trim());
            line.ok_or_else(|| format!("no line has the label `{}:`", quote(label.trim())))
        };
        let statements = lines.iter().zip(&parts).map(|(&line, (_, code))| {
            statement(code.trim(), memory, &target).map_err(|cause| (line, cause))
        });
        Ok(Self {
            name,
            statements: statements.collect::<Result<_, _>>()?,
            lines: lines.into_iter().map(Into::into).collect(),
        })
    }
}

fn statement(
    code: &str,
    memory: &Memory,
    target: &dyn Fn(&str) -> Parsed<usize>,
) -> Parsed<Statement> {
    let branch = code
        .strip_prefix("if ")
        .and_then(|rest| rest.split_once(" goto "));
    let statement = match (
        code,
        branch,
        code.strip_prefix("goto "),
        code.split_once('='),
    ) {
        ("mask", ..) => Statement::Mask,
        ("unmask", ..) => Statement::Unmask,
        ("wfi", ..) => Statement::Sleep,
        (_, Some((condition, label)), ..) => {
            Statement::Goto(Some(Condition::parse(condition, memory)?), target(label)?)
        }
        (_, _, Some(label), _) => Statement::Goto(None, target(label)?),
        (.., Some((place, value))) => match term(place, memory)? {
            Term::Number(_) => return Err("a number cannot be assigned to".into()),
            place => Statement::Assign(place, sum(value, memory)?),
        },
        _ => {
            return Err(format!(
                "`{}` is not an assignment, `goto`, `if … goto`, `mask`, `unmask` or `wfi`",
                quote(code)
            ));
        }
    };
    let terms: Vec<&Term> = match &statement {
        Statement::Assign(place, value) => {
            value.iter().map(|(_, term)| term).chain([place]).collect()
        }
        Statement::Goto(Some(condition), _) => condition
            .left
            .iter()
            .chain(&condition.right)
            .map(|(_, term)| term)
            .collect(),
        _ => Vec::new(),
    };
    if terms
        .iter()
        .filter(|term| matches!(term, Term::Cell(..)))
        .count()
        > 1
    {
        return Err(
            "a line may load or store shared memory only once; go through a register".into(),
        );
    }
    Ok(statement)
}

impl Condition {
    pub(super) fn parse(text: &str, memory: &Memory) -> Parsed<Self> {
        let split = |operator, equal| Some((text.split_once(operator)?, equal));
        let ((left, right), equal) = split("==", true)
            .or(split("!=", false))
            .ok_or("a condition needs `==` or `!=`")?;
        Ok(Self {
            left: sum(left, memory)?,
            equal,
            right: sum(right, memory)?,
        })
    }
}

fn sum(text: &str, memory: &Memory) -> Parsed<Sum> {
    let text = text.trim().replace('-', "+-");
    if text.matches('+').count() > MAX_TERMS {
        return Err(format!("a line may add at most {MAX_TERMS} terms"));
    }
    let signed = |part: &str| match part.strip_prefix('-') {
        Some(part) => Ok((-1, term(part, memory)?)),
        None => Ok((1, term(part, memory)?)),
    };
    text.strip_prefix('+')
        .unwrap_or(&text)
        .split('+')
        .map(signed)
        .collect()
}

fn term(text: &str, memory: &Memory) -> Parsed<Term> {
    let text = text.trim();
    let (name, index) = text
        .strip_suffix(']')
        .and_then(|text| text.split_once('['))
        .map_or((text, None), |(name, index)| (name, Some(index)));
    let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name
            .chars()
            .all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    match (
        memory.iter().position(|(own, _)| own == name),
        index,
        text.parse(),
    ) {
        (.., Ok(number)) => Ok(Term::Number(number)),
        (Some(variable), None, _) if memory[variable].1.len() == 1 => {
            Ok(Term::Cell(variable, Box::new(Term::Number(0))))
        }
        (Some(_), None, _) => Err(format!(
            "`{}` is an array, so it needs an index",
            quote(name)
        )),
        (Some(variable), Some(index), _) if !index.contains('[') => match term(index, memory)? {
            Term::Cell(..) => Err("an index must be a number or a register".into()),
            index => Ok(Term::Cell(variable, Box::new(index))),
        },
        (None, None, _) if is_name => Ok(Term::Register(name.into())),
        _ => Err(format!(
            "`{}` is not a number, a register or shared memory",
            quote(text)
        )),
    }
}
