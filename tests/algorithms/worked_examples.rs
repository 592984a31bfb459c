//! The examples that the algorithms' texts work through give the texts' equations and solutions.

use crate::{METHODS, PAIRS, explain, has_steps, unify};

#[test]
fn the_schema_of_an_application_to_three() {
    has_steps(
        &explain("schematic", "λy. y 3", &["--format", "outline"]).assert_success(),
        &[
            "∅ ⊢ λy:α₀. y 3 : α₁ [Abs]",
            "{y : α₀} ⊢ y 3 : α₂ [App]",
            "{y : α₀} ⊢ y : α₃ [Var]",
            "{y : α₀} ⊢ 3 : α₄ [Const]",
            "α₁ = α₀ → α₂ Abs",
            "α₃ = α₄ → α₂ App",
            "α₃ = α₀ Var",
            "α₄ = int Const",
            "S = {α₁ ↦ (int → α₂) → α₂, α₃ ↦ int → α₂, α₀ ↦ int → α₂, α₄ ↦ int}",
            "∅ ⊢ λy:int → α₂. y 3 : (int → α₂) → α₂ [Abs]",
            "{y : int → α₂} ⊢ y : int → α₂ [Var]",
            "- : (int -> 'a) -> 'a",
        ],
    );
}

#[test]
fn robinson_composes_four_substitutions() {
    has_steps(
        &unify(
            "robinson",
            "α1 = α0 -> α2, α3 = α4 -> α2, α4 = int, α3 = α0",
        )
        .assert_success(),
        &[
            "S₁ = 𝒰(∅, α₁, α₀ → α₂) = {α₁ ↦ α₀ → α₂}",
            "S₂ = 𝒰(S₁, α₃, α₄ → α₂) = {α₃ ↦ α₄ → α₂} ∘ S₁",
            "= {α₁ ↦ α₀ → α₂, α₃ ↦ α₄ → α₂}",
            "S₃ = 𝒰(S₂, α₄, int) = {α₄ ↦ int} ∘ S₂",
            "= {α₁ ↦ α₀ → α₂, α₃ ↦ int → α₂, α₄ ↦ int}",
            "S₄ = 𝒰(S₃, α₃, α₀) = {α₀ ↦ int → α₂} ∘ S₃",
            "= {α₁ ↦ (int → α₂) → α₂, α₃ ↦ int → α₂, α₄ ↦ int, α₀ ↦ int → α₂}",
            "S(α₃) = S(α₀) = int → α₂ ✓",
        ],
    );
}

#[test]
fn rewriting_reaches_solved_form_in_two_steps() {
    has_steps(
        &unify("rewriting", "{⟨u, t1 → t2⟩, ⟨t1, t3 → t4⟩, ⟨t2, unit⟩}").assert_success(),
        &[
            "{⟨u, t₁ → t₂⟩, ⟨t₁, t₃ → t₄⟩, ⟨t₂, unit⟩}",
            "⟹ {⟨u, t₁ → unit⟩, ⟨t₁, t₃ → t₄⟩, ⟨t₂, unit⟩} eliminate t₂",
            "⟹ {⟨u, (t₃ → t₄) → unit⟩, ⟨t₁, t₃ → t₄⟩, ⟨t₂, unit⟩} eliminate t₁",
            "S = {u ↦ (t₃ → t₄) → unit, t₁ ↦ t₃ → t₄, t₂ ↦ unit}",
        ],
    );
}

#[test]
fn rewriting_names_each_of_its_rules() {
    has_steps(
        &unify("rewriting", "int * a = b * a").assert_success(),
        &[
            "⟹ {⟨int, b⟩, ⟨a, a⟩} decompose",
            "⟹ {⟨b, int⟩, ⟨a, a⟩} flip",
            "⟹ {⟨b, int⟩} eliminate",
        ],
    );
    has_steps(&unify("rewriting", "int = bool").out, &["⟹ ⊥ ✗ mismatch"]);
    has_steps(&unify("rewriting", "a = a list").out, &["⟹ ⊥ ✗ cycle"]);
}

#[test]
fn union_find_looks_for_a_cycle_last() {
    let run =
        unify("union-find", "t = u -> int, u = t -> int, v = bool").assert_fails(1, "occurs in");
    has_steps(
        &run.out,
        &[
            "union(u → int, t) = {u → int, t}",
            "union(t → int, u) = {t → int, u}",
            "union(bool, v) = {bool, v}",
            "find(t) = u → int, find(u) = t → int ✗ cycle check: t occurs in (t → int) → int",
        ],
    );
}

#[test]
fn every_method_solves_turbak_and_giffords_problems() {
    for method in METHODS {
        has_steps(
            &unify(method, "x * y = int * x").assert_success(),
            &["S = {x ↦ int, y ↦ int}"],
        );
        has_steps(
            &unify(method, "x -> x -> y = int -> z").assert_success(),
            &["S = {x ↦ int, z ↦ int → y}"],
        );
        unify(method, "int -> bool = bool -> x").assert_fails(1, "int clashes with bool");
    }
}

#[test]
fn w_and_j_generalise_once_and_instantiate_twice() {
    has_steps(
        &explain("w", PAIRS, &[]).assert_success(),
        &[
            "Γ₁ = x : α₁ α₁ fresh",
            "gen(∅, α₁ → α₁ × α₁) = ∀α₁. α₁ → α₁ × α₁ generalise α₁",
            "𝒲(Γ₂, f) = (Id, α₂ → α₂ × α₂) instantiate",
            "S₁ = 𝒰(α₂ → α₂ × α₂, int → α₃) = [α₂ ↦ int, α₃ ↦ int × int]",
            "𝒲(Γ₂, f) = (Id, α₄ → α₄ × α₄) instantiate",
            "return (S₂S₁, (int × int) × (bool × bool))",
        ],
    );
    has_steps(
        &explain("j", PAIRS, &[]).assert_success(),
        &[
            "φ ← mgu(α₂ → α₂ × α₂ = int → α₃) ∘ φ",
            "return α₃",
            "return α₃ × α₅",
            "φ(α₃ × α₅) = (int × int) × (bool × bool)",
        ],
    );
}

#[test]
fn algorithm_r_threads_its_substitution() {
    let flr = |term| explain("j", term, &["--lang", "flr"]);
    has_steps(
        &flr("(lambda (f x) (if (f x 1) x #f))").assert_success(),
        &[
            "A₁ = [f : ?v₁, x : ?v₂]",
            "(R⟦x⟧ A₁ S₀) = ⟨?v₂, S₀⟩",
            "(R⟦1⟧ A₁ S₀) = ⟨int, S₀⟩",
            "S₁ = U(?v₁, (-> (?v₂ int) ?v₃), S₀)",
            "S₂ = U(?v₃, bool, S₁)",
            "S₃ = U(?v₂, bool, S₂)",
            "- : (-> ((-> (bool int) bool) bool) bool)",
        ],
    );
    flr("((lambda (x) x) 1 2)").assert_fails(1, "(?v₁) and (int int) differ in length");
}

#[test]
fn pierces_constraints_for_applying_twice() {
    has_steps(
        &explain(
            "constraints",
            "λf:Y. λa:X. f (f a)",
            &["--format", "outline"],
        )
        .assert_success(),
        &[
            "∅ ⊢ λf:Y. λa:X. f (f a) : Y → X → X₂ | C₂ [CT-Abs]",
            "C₁ = {Y = X → X₁}",
            "C₂ = C₁ ∪ {Y = X₁ → X₂}",
            "unify({Y = X → X₁, Y = X₁ → X₂})",
            "= unify({X → X₁ = X₁ → X₂}) ∘ σ₁ σ₁ = [Y ↦ X → X₁]",
            "σ(Y → X → X₂) = (X₂ → X₂) → X₂ → X₂",
        ],
    );
    has_steps(
        &explain("constraints", "λx. if iszero x then 0 else succ x", &[]).assert_success(),
        &[
            "C₁ = {X₁ = Nat}",
            "C₂ = {X₁ = Nat}",
            "C₃ = C₁ ∪ C₂ ∪ {Bool = Bool, Nat = Nat}",
        ],
    );
}

#[test]
fn let_expansion_substitutes_without_capture_and_checks_what_is_unused() {
    let trace = explain("let-expansion", "λy. let f = λz. y in λy. f y", &[]).assert_success();
    has_steps(
        &trace,
        &[
            "[f ↦ λz. y] (λy. f y) = λy'. (λz. y) y'",
            "- : 'a -> 'b -> 'a",
        ],
    );
    explain("let-expansion", "let x = 1 2 in 5", &[]).assert_fails(1, "Nat clashes with Nat → X₁");
}

#[test]
fn pottiers_constraint_is_generated_whole_and_solved_with_ranks() {
    has_steps(
        &explain("constraint-language", "λf. let g = λz. f z in g", &[]).assert_success(),
        &[
            "⟦let g = λz. f z in g : α₃⟧ = let g : ∀α₄[⟦λz. f z : α₄⟧]. α₄ in ⟦g : α₃⟧",
            "⟦λz. f z : α₄⟧ = ∃α₅ α₆. ((def z : α₅ in ⟦f z : α₆⟧) ∧ α₅ → α₆ = α₄)",
            "⟦f z : α₆⟧ = ∃α₇. (⟦f : α₇ → α₆⟧ ∧ ⟦z : α₇⟧)",
            "Solving the constraint",
            "let g : ∀α₄[…]. α₄ enter rank 1",
            "f ≼ α₇ → α₆ ⟹ α₇ → α₆ = α₂ ⟹ [α₂ ↦ α₇ → α₆] lower α₇, α₆ to rank 0",
            "g : α₅ → α₆ α₅, α₆ of lower rank",
        ],
    );
}
