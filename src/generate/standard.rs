//! The operations that a program has without declaring anything, and the features that each needs.

use super::features::{Feature, Features};
use super::operations::{Operation, Syntax, generic};
use super::program::Name;
use super::ty::{Ty, TypeName};
use std::sync::{Arc, LazyLock};

/// The standard operations of a language with these features.
pub(super) fn operations(features: Features) -> Vec<Arc<Operation>> {
    static TABLE: LazyLock<Table> = LazyLock::new(Table::new);
    TABLE
        .entries
        .iter()
        .filter(|entry| features.includes(entry.needs))
        .map(|entry| Arc::clone(&entry.operation))
        .collect()
}

/// An operation, and the features without which it is left out.
struct Entry {
    needs: Features,
    operation: Arc<Operation>,
}

/// Every standard operation.
#[derive(Default)]
struct Table {
    entries: Vec<Entry>,
}

const A: &Ty = &Ty::Variable(generic(0));
const B: &Ty = &Ty::Variable(generic(1));
const C: &Ty = &Ty::Variable(generic(2));
const UNIT: &Ty = &Ty::UNIT;
const BOOL: &Ty = &Ty::BOOL;
const INT: &Ty = &Ty::INT;
const EXN: &Ty = &Ty::EXN;
const FLOAT: &Ty = &Ty::constant(TypeName::Float);
const CHAR: &Ty = &Ty::constant(TypeName::Char);
const STRING: &Ty = &Ty::constant(TypeName::String);

fn literal(text: Name, ty: &Ty) -> Operation {
    Operation::new(Syntax::Literal(text), &[], ty)
}

fn function(name: Name, parameters: &[&Ty], result: &Ty) -> Operation {
    Operation::new(Syntax::Standard(name), parameters, result)
}

fn infix(left: &Ty, operator: Name, right: &Ty, result: &Ty) -> Operation {
    Operation::new(Syntax::Infix(operator), &[left, right], result)
}

fn constructor(name: Name, arguments: &[&Ty], result: &Ty) -> Operation {
    Operation::new(Syntax::Construct(name), arguments, result)
}

impl Table {
    fn new() -> Self {
        let mut table = Self::default();
        table.add_numbers_and_text();
        table.add_control();
        table.add_tuples_and_options();
        table.add_lists();
        table.add_mutable_state();
        table.add_exceptions();
        table.add_functions_and_laziness();
        table
    }

    /// Adds operations that need all of these features. A standard function is also added as a
    /// value, with no operands.
    fn add<const N: usize>(&mut self, needs: &[Feature], operations: [Operation; N]) {
        let needs = Features::of(needs);
        for operation in operations {
            if let Syntax::Standard(name) = operation.syntax {
                let curry = |result: Ty, parameter: &Ty| Ty::arrow(parameter, &result);
                let ty: Ty = operation
                    .operands
                    .iter()
                    .rfold(operation.result.clone(), curry);
                let operation = Arc::new(function(name, &[], &ty).weighing(2));
                self.entries.push(Entry { needs, operation });
            }
            let operation = Arc::new(operation);
            self.entries.push(Entry { needs, operation });
        }
    }

    fn add_numbers_and_text(&mut self) {
        let ints = [
            literal("0", INT),
            literal("1", INT),
            literal("-1", INT).weighing(1),
            infix(INT, "+", INT, INT).weighing(8),
            infix(INT, "-", INT, INT).weighing(2),
            infix(INT, "*", INT, INT).weighing(2),
            Operation::new(Syntax::Negate, &[INT], INT).weighing(1),
            function("succ", &[INT], INT),
        ];
        self.add(&[Feature::Ints], ints);
        let strings = [
            literal("\"\"", STRING),
            literal("\"a\"", STRING),
            infix(STRING, "^", STRING, STRING),
        ];
        self.add(&[Feature::Strings], strings);
        let floats_and_characters = [
            literal("0.5", FLOAT),
            infix(FLOAT, "+.", FLOAT, FLOAT),
            literal("'a'", CHAR),
            literal("'0'", CHAR),
        ];
        self.add(&[Feature::Floats], floats_and_characters);
    }

    fn add_control(&mut self) {
        let bools = [
            literal("true", BOOL),
            literal("false", BOOL),
            Operation::new(Syntax::If, &[BOOL, A, A], A).weighing(10),
            infix(BOOL, "&&", BOOL, BOOL),
            infix(BOOL, "||", BOOL, BOOL).weighing(2),
            function("not", &[BOOL], BOOL),
            infix(A, "=", A, BOOL),
            infix(A, "<", A, BOOL).weighing(2),
        ];
        self.add(&[Feature::Bools], bools);
        let unit = [
            literal("()", UNIT),
            Operation::new(Syntax::Sequence, &[UNIT, A], A),
            function("ignore", &[A], UNIT).weighing(1),
        ];
        self.add(&[Feature::Unit], unit);
        let if_without_else = Operation::new(Syntax::If, &[BOOL, UNIT], UNIT).weighing(2);
        self.add(&[Feature::Unit, Feature::Bools], [if_without_else]);
        let while_loop = Operation::new(Syntax::While, &[BOOL, UNIT], UNIT).weighing(1);
        self.add(
            &[Feature::Loops, Feature::Bools, Feature::Unit],
            [while_loop],
        );
    }

    fn add_tuples_and_options(&mut self) {
        let pair: &Ty = &TypeName::Tuple.of([A.clone(), B.clone()]);
        let triple: &Ty = &TypeName::Tuple.of([A.clone(), B.clone(), C.clone()]);
        let tuples = [
            Operation::new(Syntax::Tuple, &[A, B], pair).weighing(16),
            Operation::new(Syntax::Tuple, &[A, B, C], triple).weighing(16),
            function("fst", &[pair], A).weighing(2),
            function("snd", &[pair], B).weighing(2),
        ];
        self.add(&[Feature::Tuples], tuples);
        let option: &Ty = &TypeName::Option.of([A.clone()]);
        let options = [
            constructor("None", &[], option),
            constructor("Some", &[A], option).weighing(12),
        ];
        self.add(&[Feature::Variants], options);
    }

    fn add_lists(&mut self) {
        let list: &Ty = &TypeName::List.of([A.clone()]);
        let mapped: &Ty = &TypeName::List.of([B.clone()]);
        let step: &Ty = &Ty::arrow(B, &Ty::arrow(A, B));
        let lists = [
            Operation::new(Syntax::List, &[], list),
            Operation::new(Syntax::List, &[A], list).weighing(12),
            Operation::new(Syntax::List, &[A, A], list),
            infix(A, "::", list, list).weighing(8),
            infix(list, "@", list, list).weighing(2),
            function("List.hd", &[list], A),
            function("List.tl", &[list], list).weighing(1),
            function("List.map", &[&Ty::arrow(A, B), list], mapped),
            function("List.fold_left", &[step, B, list], B).weighing(2),
        ];
        self.add(&[Feature::Lists], lists);
        let length = function("List.length", &[list], INT).weighing(1);
        self.add(&[Feature::Lists, Feature::Ints], [length]);
    }

    fn add_mutable_state(&mut self) {
        let cell: &Ty = &TypeName::Ref.of([A.clone()]);
        let refs = [
            function("ref", &[A], cell).weighing(16),
            Operation::new(Syntax::Dereference, &[cell], A),
            infix(cell, ":=", A, UNIT),
        ];
        self.add(&[Feature::Refs], refs);
        let array: &Ty = &TypeName::Array.of([A.clone()]);
        let arrays = [
            Operation::new(Syntax::Array, &[], array),
            Operation::new(Syntax::Array, &[A], array).weighing(12),
        ];
        self.add(&[Feature::Arrays], arrays);
        let indexing = [
            Operation::new(Syntax::Index, &[array, INT], A).weighing(2),
            Operation::new(Syntax::SetIndex, &[array, INT, A], UNIT).weighing(2),
            function("Array.make", &[INT, A], array).weighing(1),
        ];
        self.add(&[Feature::Arrays, Feature::Ints], indexing);
    }

    fn add_exceptions(&mut self) {
        let exceptions = [
            constructor("Not_found", &[], EXN),
            function("raise", &[EXN], A).weighing(1),
        ];
        self.add(&[Feature::Exceptions], exceptions);
        let failures = [
            constructor("Failure", &[STRING], EXN),
            function("failwith", &[STRING], A).weighing(1),
        ];
        self.add(&[Feature::Exceptions, Feature::Strings], failures);
        let assertion = Operation::new(Syntax::Assert, &[BOOL], UNIT).weighing(1);
        self.add(&[Feature::Exceptions, Feature::Bools], [assertion]);
    }

    fn add_functions_and_laziness(&mut self) {
        let applications = [
            infix(&Ty::arrow(A, B), "@@", A, B).weighing(1),
            infix(A, "|>", &Ty::arrow(A, B), B).weighing(1),
        ];
        self.add(&[Feature::Operators], applications);
        let suspended: &Ty = &TypeName::Lazy.of([A.clone()]);
        let laziness = [
            Operation::new(Syntax::Lazy, &[A], suspended).weighing(16),
            function("Lazy.force", &[suspended], A).weighing(2),
        ];
        self.add(&[Feature::Lazy], laziness);
    }
}
