//! What each format offers a figure: its fonts, its markup, its spacing and its room.

use super::metrics::{EM, Fonts, from_any_font};
use super::{html::Html, latex, terminal, typst::Typst};
use crate::figure::fit::shape::Spacing;
use crate::figure::fit::{Manner, Markup, Page};
use crate::figure::view::{Document, Format, Package, View};
use crate::print::{Columns, Metrics, Width};
use serde::Serialize;

const TERMINAL_COLUMNS: f64 = 100.0;
/// The sizes that LaTeX's classes offer, by the name of the option.
const CLASS_SIZES: [(u8, f64); 8] = [
    (8, 8.0),
    (9, 9.0),
    (10, 10.0),
    (11, 10.95),
    (12, 12.0),
    (14, 14.4),
    (17, 17.28),
    (20, 20.74),
];

/// The room for a figure, in points.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Paper {
    pub width: f64,
    pub height: f64,
    pub font_size: f64,
    /// The largest size of LaTeX's classes that is no larger.
    pub class_size: u8,
}

impl Paper {
    pub fn new(view: &View) -> Self {
        let (width, height, font_size) = match (view.format, view.document) {
            (Format::Html, _) => (780.0, 550.0, 12.0),
            (Format::Typst, _) => (345.0, 550.0, 11.0),
            (_, Document::Beamer) => (398.0, 205.0, 10.0),
            _ => (345.0, 550.0, 10.0),
        };
        let font_size: f64 = view.font_size.unwrap_or(font_size);
        let class = CLASS_SIZES
            .iter()
            .rfind(|(name, _)| f64::from(*name) <= font_size + 0.1);
        Self {
            width: view.width.unwrap_or(width),
            height: view.height.unwrap_or(height),
            font_size,
            class_size: class.unwrap_or(&CLASS_SIZES[0]).0,
        }
    }

    /// The points in the em of our metrics, with a margin for error.
    fn em(&self, format: Format) -> f64 {
        let class = CLASS_SIZES
            .iter()
            .find(|(name, _)| *name == self.class_size);
        match format {
            // Below ten points, the letters of Computer Modern are wider for their size.
            Format::Latex => {
                let size: f64 = class.map_or(0.0, |(_, size)| *size).max(self.font_size);
                size * (1.005 + 0.032 * (10.0 - size).max(0.0))
            }
            Format::Typst => self.font_size * 1.03,
            _ => self.font_size * 1.1,
        }
    }

    /// The height of a frame, if the figure is a deck.
    pub fn frame(&self, view: &View) -> Option<Width> {
        (view.document == Document::Beamer).then(|| self.units(view, self.height))
    }

    fn units(&self, view: &View, points: f64) -> Width {
        (points / self.em(view.format) * f64::from(EM)) as Width
    }

    pub fn page<'p>(&self, view: &'p View) -> Page<'p> {
        const TEX: Fonts = Fonts {
            rule: 80,
            foreign: latex::foreign_width,
        };
        const OTHER: Fonts = Fonts {
            rule: 80,
            foreign: from_any_font,
        };
        let (metrics, markup): (&dyn Metrics, &dyn Markup) = match view.format {
            Format::Latex if self.class_size == 10 => (&TEX, &latex::Latex),
            Format::Latex => (&Fonts { rule: 85, ..TEX }, &latex::Latex),
            Format::Typst => (&OTHER, &Typst),
            Format::Html => (&OTHER, &Html),
            Format::Text | Format::Outline | Format::Json => {
                return Page {
                    metrics: &Columns,
                    markup: &terminal::Terminal,
                    view,
                    manner: if view.format == Format::Outline {
                        Manner::Outline
                    } else {
                        Manner::Terminal
                    },
                    width: view.width.unwrap_or(TERMINAL_COLUMNS).clamp(20.0, 1e6) as Width,
                    height: Width::MAX,
                    spacing: terminal::SPACING,
                };
            }
        };
        let package: Option<Package> = (view.format == Format::Latex).then_some(view.package);
        let spacing = Spacing {
            premises: 1200,
            padding: if package == Some(Package::Bussproofs) {
                100
            } else {
                0
            },
            label: 300,
            line: 1200,
            bar: 400,
            boxed: package == Some(Package::Mathpartir),
        };
        // TeX allows 255 open groups, and these packages open several for each level of a tree.
        let levels: Width = match package {
            Some(Package::Mathpartir) => 18,
            Some(Package::Proof) => 45,
            _ => 100,
        };
        // A tree shares its page with a heading and the start of a legend.
        let height: Width = self.units(view, self.height);
        let height: Width = height - (4 * spacing.line).min(height / 4);
        Page {
            metrics,
            markup,
            view,
            manner: Manner::Typeset,
            width: self.units(view, self.width),
            height: height.min(levels * (spacing.line + spacing.bar)),
            spacing,
        }
    }
}
