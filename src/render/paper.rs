//! What each format offers a figure: its room, its fonts, its markup and its spacing.

use super::html::Html;
use super::latex::Latex;
use super::latex_text;
use super::metrics::{self, EM, Fonts};
use super::terminal::{self, Terminal};
use super::typst::Typst;
use crate::figure::fit::geometry::Spacing;
use crate::figure::fit::page::{Markup, Medium, Page};
use crate::figure::view::{Document, Format, Package, View};
use crate::print::{Columns, Width};
use serde::Serialize;

/// The width of a terminal that does not tell its own, and the widths that are believed.
const USUAL_COLUMNS: f64 = 100.0;
const FEWEST_COLUMNS: f64 = 20.0;
const MOST_COLUMNS: f64 = 1e6;

/// In thousandths of an em. The templates set the same lengths: see spacing.tex.
const TYPESET_SPACING: Spacing = Spacing {
    premises: 1200,
    padding: 0,
    label: 300,
    line: 1200,
    bar: 400,
    bars_span_bars: false,
};

/// A tree shares its page with a heading and the start of a legend, which take so many lines.
const LINES_AROUND_TREE: Width = 4;

/// A size option of LaTeX's classes, such as `11pt`.
#[derive(Clone, Copy)]
struct ClassSize {
    option: u8,
    /// The size that the option really gives.
    points: f64,
}

const CLASS_SIZES: [ClassSize; 8] = [
    ClassSize::new(8, 8.0),
    ClassSize::new(9, 9.0),
    ClassSize::new(10, 10.0),
    ClassSize::new(11, 10.95),
    ClassSize::new(12, 12.0),
    ClassSize::new(14, 14.4),
    ClassSize::new(17, 17.28),
    ClassSize::new(20, 20.74),
];

impl ClassSize {
    const fn new(option: u8, points: f64) -> Self {
        Self { option, points }
    }

    /// The largest that is no larger than a font size, or else the smallest.
    fn for_font(font_size: f64) -> Self {
        // The slack lets 10.95pt, which is what TeX reports, choose `11pt`.
        let mut sizes = CLASS_SIZES.into_iter();
        let fitting = sizes.rfind(|size| f64::from(size.option) <= font_size + 0.1);
        fitting.unwrap_or(CLASS_SIZES[0])
    }
}

/// The room for a figure, in points. Templates see it as `paper`.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Paper {
    width: f64,
    height: f64,
    font_size: f64,
    /// The size option to give LaTeX's document class.
    class_size: u8,
}

impl Paper {
    /// The text block of LaTeX's `article`.
    const ARTICLE: Self = Self {
        width: 345.0,
        height: 550.0,
        font_size: 10.0,
        class_size: 10,
    };

    pub fn new(view: &View) -> Self {
        let usual: Paper = Self::usual(view);
        let font_size: f64 = view.font_size.unwrap_or(usual.font_size);
        Self {
            width: view.width.unwrap_or(usual.width),
            height: view.height.unwrap_or(usual.height),
            font_size,
            class_size: ClassSize::for_font(font_size).option,
        }
    }

    fn usual(view: &View) -> Self {
        let mut paper: Paper = Self::ARTICLE;
        match (view.format, view.document) {
            (Format::Html, _) => {
                paper.width = 780.0;
                paper.font_size = 12.0;
            }
            (Format::Typst, _) => paper.font_size = 11.0,
            // A 16:9 frame under its title.
            (_, Document::Beamer) => {
                paper.width = 398.0;
                paper.height = 205.0;
            }
            _ => {}
        }
        paper
    }

    /// What the fitting is told of this paper.
    pub fn page<'p>(&self, view: &'p View) -> Page<'p> {
        match view.format {
            Format::Latex => self.typeset_page(view, self.latex_typesetter(view.package)),
            Format::Typst => {
                self.typeset_page(view, Typesetter::new(&Typst, self.font_size * 1.03))
            }
            // A browser may have none of the fonts that the page asks for.
            Format::Html => self.typeset_page(view, Typesetter::new(&Html, self.font_size * 1.1)),
            Format::Text | Format::Json => plain_page(view, Medium::Terminal),
            Format::Outline => plain_page(view, Medium::OutlineFile),
        }
    }

    fn latex_typesetter(&self, package: Package) -> Typesetter {
        const FONTS: Fonts = Fonts {
            rule_size_percent: 80,
            foreign_width: latex_text::foreign_width,
        };
        // A rule's name is in `\footnotesize`, which is 80% of the text only in a class of 10pt.
        const LARGER_RULES: Fonts = Fonts {
            rule_size_percent: 85,
            ..FONTS
        };
        let size: f64 = ClassSize::for_font(self.font_size)
            .points
            .max(self.font_size);
        // Below ten points, the letters of Computer Modern are wider for their size.
        let widening: f64 = 0.032 * (10.0 - size).max(0.0);
        let mut typesetter = Typesetter {
            fonts: if self.class_size == 10 {
                &FONTS
            } else {
                &LARGER_RULES
            },
            ..Typesetter::new(&Latex, size * (1.005 + widening))
        };
        // TeX allows 255 open groups, and two of the packages open several for each level.
        match package {
            Package::Bussproofs => typesetter.spacing.padding = 100,
            Package::Ebproof => {}
            Package::Mathpartir => {
                typesetter.spacing.bars_span_bars = true;
                typesetter.most_levels = 18;
            }
            Package::Proof => typesetter.most_levels = 45,
        }
        typesetter
    }

    fn typeset_page<'p>(&self, view: &'p View, typesetter: Typesetter) -> Page<'p> {
        let in_font_units = |points: f64| (points / typesetter.em * f64::from(EM)) as Width;
        let spacing: Spacing = typesetter.spacing;
        let height: Width = in_font_units(self.height);
        let around_tree: Width = (LINES_AROUND_TREE * spacing.line).min(height / 4);
        let tallest_tree: Width = typesetter.most_levels * (spacing.line + spacing.bar);
        Page {
            view,
            medium: Medium::Typeset,
            metrics: typesetter.fonts,
            markup: typesetter.markup,
            spacing,
            width: in_font_units(self.width),
            height: tallest_tree.min(height - around_tree),
            frame_height: (view.document == Document::Beamer).then_some(height),
        }
    }
}

/// How a program that typesets will set a figure.
struct Typesetter {
    markup: &'static dyn Markup,
    fonts: &'static Fonts,
    /// The points in an em of `fonts`, with a margin for what their metrics miss.
    em: f64,
    spacing: Spacing,
    /// The most levels that one piece may have.
    most_levels: Width,
}

impl Typesetter {
    /// One that takes any character that Computer Modern lacks from the system's fonts.
    fn new(markup: &'static dyn Markup, em: f64) -> Self {
        const FONTS: Fonts = Fonts {
            rule_size_percent: 80,
            foreign_width: metrics::width_in_any_font,
        };
        Self {
            markup,
            fonts: &FONTS,
            em,
            spacing: TYPESET_SPACING,
            most_levels: 100,
        }
    }
}

fn plain_page(view: &View, medium: Medium) -> Page<'_> {
    let columns: f64 = view.width.unwrap_or(USUAL_COLUMNS);
    Page {
        view,
        medium,
        metrics: &Columns,
        markup: &Terminal,
        spacing: terminal::SPACING,
        width: columns.clamp(FEWEST_COLUMNS, MOST_COLUMNS) as Width,
        height: Width::MAX,
        frame_height: None,
    }
}
