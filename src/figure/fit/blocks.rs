//! Writes a planned section as a sheet: block by block, and then its legend.

use super::legend::Legend;
use super::page::Medium;
use super::plan::{TreeForm, UNLIMITED};
use super::writer::Writer;
use super::{outlines, pieces, traces};
use crate::figure::sheet::{Item, Sheet, TextLine};
use crate::figure::{Block, Tree};
use crate::print::{Formula, Formulas, Layout, Width};

pub(super) fn write_sheet(writer: &mut Writer, legend: &Legend) -> Sheet {
    let mut items: Vec<Item> = Vec::new();
    // The legend goes before any verbatim text at the end, which uses none of its names.
    let mut legend_place: usize = 0;
    for block in &writer.planned.section.blocks {
        items.extend(write_block(writer, block));
        if !matches!(block, Block::Verbatim(_)) {
            legend_place = items.len();
        }
    }
    if writer.planned.form == TreeForm::Drawn {
        let legend_items: Vec<Item> = legend.as_table_after(items[..legend_place].last());
        items.splice(legend_place..legend_place, legend_items);
    } else if let Some(definitions) = legend.as_paragraph() {
        items.insert(0, definitions);
    }

    let overflows: bool = items.iter().any(|item| match item {
        Item::Trees { trees } => trees.iter().any(|piece| piece.width > writer.page.width),
        _ => false,
    });
    Sheet {
        title: String::new(),
        items,
        overflows,
    }
}

fn write_block(writer: &mut Writer, block: &Block) -> Vec<Item> {
    let room: Width = writer.page.width;
    let item: Item = match block {
        Block::Tree(tree) => return write_derivation(writer, tree),
        Block::Rules(trees) => return write_schemas(writer, trees),
        // Bold type is about a seventh wider.
        Block::Heading(text) => Item::Heading {
            lines: write_text(writer, *text, room / 8 * 7),
        },
        Block::Paragraph(text) => Item::Paragraph {
            lines: write_text(writer, *text, room),
        },
        Block::Warning(text) => Item::Warning {
            lines: write_text(writer, *text, room),
        },
        Block::Verbatim(text) => Item::Verbatim {
            lines: write_verbatim(writer, text),
        },
        Block::Rows(rows) => Item::Rows {
            rows: traces::write(writer, rows),
        },
    };
    vec![item]
}

fn write_derivation(writer: &mut Writer, tree: &Tree) -> Vec<Item> {
    let mut items: Vec<Item> = Vec::new();
    if let Some(term) = writer.planned.listing(tree) {
        let lines: Vec<TextLine> = write_text(writer, term, writer.page.width);
        items.push(Item::Paragraph { lines });
    }
    if writer.planned.form == TreeForm::Drawn {
        items.extend(pieces::write_derivation(writer, tree));
    } else {
        items.extend(outlines::write(writer, tree));
    }
    items
}

fn write_schemas(writer: &mut Writer, trees: &[Tree]) -> Vec<Item> {
    if writer.planned.form == TreeForm::Drawn {
        return pieces::write_schemas(writer, trees);
    }
    trees
        .iter()
        .flat_map(|tree| outlines::write(writer, tree))
        .collect()
}

fn write_text(writer: &Writer, text: Formula, room: Width) -> Vec<TextLine> {
    // The reader of outlines takes a declaration or a comment from one line.
    let room: Width = match writer.page.medium {
        Medium::OutlineFile => UNLIMITED,
        Medium::Terminal | Medium::Typeset => room,
    };
    writer.formula(writer.planned.text_layout(text), text, room)
}

fn write_verbatim(writer: &Writer, text: &str) -> Vec<TextLine> {
    let room: Width = match writer.page.medium {
        Medium::Typeset => writer.page.width,
        Medium::Terminal | Medium::OutlineFile => UNLIMITED,
    };
    let mut formulas = Formulas::default();
    let lines: Vec<Formula> = text.lines().map(|line| formulas.verbatim(line)).collect();
    let layout = Layout::new(&formulas, writer.page.metrics);
    lines
        .into_iter()
        .flat_map(|line| writer.formula(&layout, line, room))
        .collect()
}
