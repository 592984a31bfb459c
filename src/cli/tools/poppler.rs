//! Turns the one page of a job's PDF into a picture that is cropped to the figure.
//!
//! The page is as wide as the line that the figure was fitted to, and mostly blank. To find what is
//! not, it is first drawn in grey at one pixel for each point.

use super::job::{Job, PDF_FILE};
use crate::base::error::Error;
use std::ops::Range;

const POINTS_PER_INCH: f64 = 72.0;

/// TeX's bars are then two pixels thick. At 300 some would be rounded to one, and some to two.
const PIXELS_PER_INCH: f64 = 360.0;

/// A PNG that would have more pixels is drawn more coarsely, so that viewers can open it.
const MOST_PIXELS: f64 = 100e6;

/// The blank points that are left around a figure.
const MARGIN: usize = 4;

const HOW_TO_INSTALL: &str = "install poppler; on Debian and Ubuntu: apt install poppler-utils";

/// A part of a page, in points from its top left corner.
#[derive(Clone, Copy)]
struct Rectangle {
    left: usize,
    top: usize,
    width: usize,
    height: usize,
}

/// The figure on a white ground.
pub(super) fn png(job: &Job) -> Result<Vec<u8>, Error> {
    let figure: Rectangle = find_figure(job)?;
    let finest: f64 = (MOST_PIXELS / (figure.width * figure.height) as f64).sqrt();
    let pixels_per_point: f64 = finest.min(PIXELS_PER_INCH / POINTS_PER_INCH);
    let pixels = |points: usize| (points as f64 * pixels_per_point).round();
    let options = format!(
        "-png -singlefile -r {} -x {} -y {} -W {} -H {}",
        pixels_per_point * POINTS_PER_INCH,
        pixels(figure.left),
        pixels(figure.top),
        pixels(figure.width),
        pixels(figure.height),
    );
    run(job, "pdftoppm", &format!("{options} {PDF_FILE} figure"))?;
    job.read("figure.png")
}

/// The figure as outlines, which need no fonts, on no ground.
pub(super) fn svg(job: &Job) -> Result<Vec<u8>, Error> {
    let figure: Rectangle = find_figure(job)?;
    run(job, "pdftocairo", &format!("-svg {PDF_FILE} figure.svg"))?;
    let page: Vec<u8> = job.read("figure.svg")?;
    // pdftocairo's own cropping is for printing, and turns a wide page on its side.
    let cropped = crop_svg(&String::from_utf8_lossy(&page), figure);
    cropped
        .map(String::into_bytes)
        .ok_or_else(|| unreadable("pdftocairo"))
}

/// Gives an SVG document a root element that shows only a part of its page.
fn crop_svg(page: &str, part: Rectangle) -> Option<String> {
    let (prologue, root) = page.split_once("<svg")?;
    let (_attributes, content) = root.split_once('>')?;
    let Rectangle {
        left,
        top,
        width,
        height,
    } = part;
    let namespaces =
        r#"xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#;
    let size = format!(r#"width="{width}pt" height="{height}pt""#);
    let view_box = format!(r#"viewBox="{left} {top} {width} {height}""#);
    Some(format!(
        "{prologue}<svg {namespaces} {size} {view_box}>{content}"
    ))
}

/// The part of the page that the figure takes, with a margin.
fn find_figure(job: &Job) -> Result<Rectangle, Error> {
    check_one_page(job)?;
    let options = format!("-gray -singlefile -r {POINTS_PER_INCH}");
    run(job, "pdftoppm", &format!("{options} {PDF_FILE} page"))?;
    let page: Vec<u8> = job.read("page.pgm")?;
    let page = GrayImage::parse(&page).ok_or_else(|| unreadable("pdftoppm"))?;
    Ok(page.inked_part())
}

/// A picture of the first page alone would pass for the whole figure.
fn check_one_page(job: &Job) -> Result<(), Error> {
    let facts: String = run(job, "pdfinfo", PDF_FILE)?;
    let pages: Option<&str> = facts.lines().find_map(|line| line.strip_prefix("Pages:"));
    let pages: &str = pages.ok_or_else(|| unreadable("pdfinfo"))?.trim();
    if pages == "1" {
        return Ok(());
    }
    let message = format!(
        "the figure takes {pages} pages, and {} holds one",
        job.product
    );
    Err(Error::usage(message).note("write a PDF, draw less, or leave out --height"))
}

/// Runs a tool on arguments with spaces between them, and returns what it printed.
fn run(job: &Job, tool: &str, arguments: &str) -> Result<String, Error> {
    let arguments: Vec<&str> = arguments.split(' ').collect();
    let Some(finished) = job.run(tool, &arguments)? else {
        let message = format!("{} needs {tool}, which is not on the PATH", job.product);
        return Err(Error::usage(message).note(HOW_TO_INSTALL));
    };
    if !finished.status.success() {
        let reason: &str = finished
            .stderr
            .lines()
            .next()
            .unwrap_or("it gave no reason");
        return Err(Error::usage(format!("{tool} failed: {reason}")));
    }
    Ok(finished.stdout)
}

fn unreadable(tool: &str) -> Error {
    Error::usage(format!("cannot read what {tool} wrote"))
}

/// A byte for each pixel, row by row from the top.
struct GrayImage<'p> {
    width: usize,
    pixels: &'p [u8],
}

impl<'p> GrayImage<'p> {
    const WHITE: u8 = 255;

    /// Reads a PGM file: the words `P5 WIDTH HEIGHT 255`, each with one blank after it, and pixels.
    fn parse(file: &'p [u8]) -> Option<Self> {
        let parts: Vec<&[u8]> = file.splitn(5, u8::is_ascii_whitespace).collect();
        let [b"P5", width, _height, b"255", pixels] = parts[..] else {
            return None;
        };
        let width: usize = str::from_utf8(width).ok()?.parse().ok()?;
        (width > 0).then_some(Self { width, pixels })
    }

    /// The smallest rectangle around all that is not white, with a margin.
    fn inked_part(&self) -> Rectangle {
        let mut is_row_inked: Vec<bool> = Vec::new();
        let mut is_column_inked: Vec<bool> = vec![false; self.width];
        for row in self.pixels.chunks(self.width) {
            is_row_inked.push(row.iter().any(|pixel| *pixel != Self::WHITE));
            for (is_inked, pixel) in is_column_inked.iter_mut().zip(row) {
                *is_inked |= *pixel != Self::WHITE;
            }
        }
        let columns = extent(&is_column_inked);
        let rows = extent(&is_row_inked);
        Rectangle {
            left: columns.start,
            top: rows.start,
            width: columns.len(),
            height: rows.len(),
        }
    }
}

/// From the first inked row or column to the last, with a margin. A blank page gives a corner.
fn extent(is_inked: &[bool]) -> Range<usize> {
    let first: usize = is_inked.iter().position(|inked| *inked).unwrap_or(0);
    let last: usize = is_inked.iter().rposition(|inked| *inked).unwrap_or(0);
    first.saturating_sub(MARGIN)..is_inked.len().min(last + 1 + MARGIN)
}
