//! A scenario and a point in its run, as text that fits in a link.
//!
//! The text is the format's number, a dot, and the URL-safe Base64 of a zlib stream, whose checksum
//! shows any damage. The stream holds the [`View`] as TOML, a zero byte, and then the scenario.

use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use ringside_core::node::Wiring;

use crate::file::{self, Field, FileError, Schema, Table};
use crate::limits::MAX_DURATION_US;
use crate::units::NS_PER_US;
use crate::{Named, Runtime, Scenario};

const FORMAT: u32 = 1;
/// The most characters. Every current browser opens a link of this length.
const MAX_URL_TEXT: usize = 64_000;
/// A small link can hold a huge text, which would take the tab's memory.
const MAX_UNPACKED: usize = 8 << 20;
/// No single instant has this many steps.
const MAX_STEPS: u32 = 100_000;

const SCHEMA: Schema = &[(
    "",
    &[
        "at_ns",
        "steps",
        "ends",
        "scripted",
        "rival_wiring",
        "rival_runtime",
    ],
)];

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Moment {
    pub scenario: Scenario,
    pub view: View,
}

/// What the page was showing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct View {
    pub at_ns: u64,
    /// How many steps of that instant had been shown. Zero means all of them.
    pub steps: u32,
    /// Whether the run stops at its duration. Otherwise that is only how far it had got.
    pub ends: bool,
    /// How many of the first inputs came from a file. A fork does not cut those.
    pub scripted: usize,
    /// The second node, if two were side by side.
    pub rival: Option<(Wiring, Runtime)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShareError {
    TooLong,
    Damaged,
    LaterFormat(u32),
    /// The link is undamaged, but this release cannot read what it says.
    Unreadable(FileError),
}

impl Moment {
    pub const fn new(scenario: Scenario, view: View) -> Self {
        Self { scenario, view }
    }

    /// The plain text that a link packs. It has no limit on its length.
    pub fn to_text(&self) -> String {
        let View {
            at_ns,
            steps,
            ends,
            scripted,
            rival,
        } = self.view;
        let rival = rival.map_or(String::new(), |(wiring, runtime)| {
            format!(
                "rival_wiring = \"{}\"\nrival_runtime = \"{}\"\n",
                wiring.name(),
                runtime.name()
            )
        });
        format!(
            "at_ns = {at_ns}\nsteps = {steps}\nends = {ends}\nscripted = {scripted}\n{rival}\0{}",
            self.scenario.to_toml()
        )
    }

    pub fn from_text(text: &str) -> Result<Self, ShareError> {
        let (view, scenario) = text.split_once('\0').ok_or(ShareError::Damaged)?;
        let scenario = Scenario::parse(scenario).map_err(ShareError::Unreadable)?;
        let view = read_view(view, scenario.inputs.len()).map_err(ShareError::Unreadable)?;
        Ok(Self { scenario, view })
    }

    pub fn to_url_text(&self) -> Result<String, ShareError> {
        // No input is written in fewer bytes, so a long recording is refused before any work.
        const SHORTEST_INPUT: usize = 20;
        if self.scenario.inputs.len() > MAX_UNPACKED / SHORTEST_INPUT {
            return Err(ShareError::TooLong);
        }
        let text = Some(self.to_text()).filter(|text| text.len() <= MAX_UNPACKED);
        let packed = compress_to_vec_zlib(text.ok_or(ShareError::TooLong)?.as_bytes(), 9);
        let link = format!("{FORMAT}.{}", URL_SAFE_NO_PAD.encode(packed));
        if link.len() > MAX_URL_TEXT {
            Err(ShareError::TooLong)
        } else {
            Ok(link)
        }
    }

    pub fn from_url_text(link: &str) -> Result<Self, ShareError> {
        if link.len() > MAX_URL_TEXT {
            return Err(ShareError::TooLong);
        }
        let (format, packed) = link.split_once('.').ok_or(ShareError::Damaged)?;
        match format.parse() {
            Ok(FORMAT) => {}
            Ok(later @ FORMAT..) => return Err(ShareError::LaterFormat(later)),
            _ => return Err(ShareError::Damaged),
        }
        // A link that ends a sentence is often copied with its full stop or bracket.
        let packed = packed.trim_end_matches(['.', ',', ';', '!', '?', ')', ']']);
        let packed = URL_SAFE_NO_PAD
            .decode(packed)
            .map_err(|_| ShareError::Damaged)?;
        let text =
            decompress_to_vec_zlib_with_limit(&packed, MAX_UNPACKED).map_err(
                |error| match error.status {
                    TINFLStatus::HasMoreOutput => ShareError::TooLong,
                    _ => ShareError::Damaged,
                },
            )?;
        Self::from_text(str::from_utf8(&text).map_err(|_| ShareError::Damaged)?)
    }
}

fn read_view(text: &str, inputs: usize) -> file::Result<View> {
    let document = file::parse(text)?;
    let root = Table::root(text, SCHEMA, &document, 0).check_keys()?;
    let rival = |wiring: Field| Ok((wiring.choice()?, root.require("rival_runtime")?.choice()?));
    Ok(View {
        at_ns: root
            .require("at_ns")?
            .integer(0..=MAX_DURATION_US * NS_PER_US)?,
        steps: root.require("steps")?.integer(0..=MAX_STEPS)?,
        ends: root.require("ends")?.boolean()?,
        scripted: root.require("scripted")?.integer(0..=inputs)?,
        rival: root.get("rival_wiring").map(rival).transpose()?,
    })
}

impl fmt::Display for ShareError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => write!(
                f,
                "the scenario is too long for a link, whose limit is {},000 characters, or {} MB unpacked",
                MAX_URL_TEXT / 1_000,
                MAX_UNPACKED >> 20
            ),
            Self::Damaged => f.write_str("the link is damaged, and may have been cut short"),
            Self::LaterFormat(later) => {
                write!(
                    f,
                    "the link is in format {later}, from a later Ringside; this one reads format {FORMAT}"
                )
            }
            Self::Unreadable(error) => write!(
                f,
                "the link holds what this Ringside cannot read: {}",
                error.cause
            ),
        }
    }
}

impl std::error::Error for ShareError {}
