//! A length on the command line, such as `229pt`, `8cm` or a bare number.

use std::str::FromStr;

/// Each unit with its size in TeX's points, of which an inch has 72.27.
const UNITS: [(&str, f64); 6] = [
    ("pt", 1.0),
    ("bp", 72.27 / 72.0),
    ("pc", 12.0),
    ("mm", 72.27 / 25.4),
    ("cm", 72.27 / 2.54),
    ("in", 72.27),
];

/// The width of a column of plain text.
const POINTS_PER_COLUMN: f64 = 5.0;

#[derive(Clone, Copy)]
pub(super) enum Length {
    Points(f64),
    /// With no unit, it counts columns in plain text and points elsewhere.
    Bare(f64),
}

impl Length {
    pub fn points(self) -> f64 {
        match self {
            Self::Points(points) | Self::Bare(points) => points,
        }
    }

    pub fn columns(self) -> f64 {
        match self {
            Self::Points(points) => points / POINTS_PER_COLUMN,
            Self::Bare(columns) => columns,
        }
    }
}

impl FromStr for Length {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        for (unit, points) in UNITS {
            if let Some(number) = text.strip_suffix(unit) {
                return Ok(Self::Points(parse_positive(number)? * points));
            }
        }
        parse_positive(text).map(Self::Bare)
    }
}

fn parse_positive(text: &str) -> Result<f64, &'static str> {
    match text.trim().parse::<f64>() {
        Ok(number) if number.is_finite() && number > 0.0 => Ok(number),
        _ => Err("write a positive number and a unit: pt, bp, pc, mm, cm or in"),
    }
}
