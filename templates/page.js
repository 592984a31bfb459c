"use strict";
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const byId = id => document.getElementById(id);
const main = document.querySelector("main");
const tip = byId("tip");

// Lines up trees as TeX does: a conclusion is centred under those of its premises. Everything is
// measured before anything is moved, so that the browser lays the page out only twice.
function arrange(root) {
  const moves = [];
  const width = element => element.getBoundingClientRect().width;
  const em = parseFloat(getComputedStyle(main).fontSize);
  function row(premises) {
    const shape = { width: 0, left: 0, right: 0 };
    [...premises.children].map(tree).forEach((next, i) => {
      const start = i ? shape.width + 1.2 * em : 0;
      Object.assign(shape, { width: start + next.width, left: i ? shape.left : next.left, right: start + next.right });
    });
    return shape;
  }
  function tree(step) {
    const flat = own => ({ width: own, left: 0, right: own });
    if (step.matches(".stack")) return flat(Math.max(...[...step.children].map(each => row(each).width)));
    const own = width(step.lastElementChild);
    if (step.children.length === 1) return flat(own);
    const [premises, bar, judgement] = step.children;
    const above = step.matches(".folded") ? flat(width(premises)) : row(premises);
    const offset = (above.left + above.right - own) / 2;
    const [shift, left] = [Math.max(-offset, 0), Math.max(offset, 0)];
    const [from, to] = [Math.min(left, shift + above.left), Math.max(left + own, shift + above.right)];
    const whole = Math.max(to + width(bar.firstElementChild), shift + above.width);
    moves.push([premises, "marginLeft", shift], [judgement, "marginLeft", left],
      [bar, "marginLeft", from], [bar, "width", to - from], [step, "width", whole]);
    return { width: whole, left, right: left + own };
  }
  all(".piece:not([hidden]) > .step", root).forEach(tree);
  for (const [element, property, value] of moves) element.style[property] = `${value}px`;
}

// Folding a step also hides the pieces that were lifted out of it.
function fold(step, folded) {
  step.classList.toggle("folded", folded);
  step.children[1].firstElementChild.setAttribute("aria-expanded", !folded);
  const section = step.closest("section");
  const pieces = all(".piece", section);
  const names = pieces.map(piece => piece.querySelector("figcaption .name")?.textContent);
  pieces.forEach((piece, i) => piece.hidden = names[i] !== undefined);
  for (const piece of pieces) {
    if (piece.hidden) continue;
    for (const line of all(".judgement:only-child", piece).filter(line => !line.closest(".folded"))) {
      const places = all(".name", line).map(name => names.indexOf(name.textContent)).filter(i => i >= 0);
      for (let i = places[0]; i <= places.at(-1); i++) pieces[i].hidden = false;
    }
  }
  all(".trees", section).forEach(line => line.hidden = !line.querySelector(".piece:not([hidden])"));
  arrange(section);
}

// The elements that appear together, in order.
const slides = all("section", main).flatMap(section => {
  const own = [];
  for (const element of all("[data-slide]", section)) {
    if (element.dataset.slide !== "0") (own[element.dataset.slide] ??= []).push(element);
  }
  return own.filter(Boolean);
});
let position = null;

// Shows the steps up to `next`, or with null all of them.
function show(next) {
  position = next === null || !slides.length ? null : Math.max(0, Math.min(next, slides.length - 1));
  slides.forEach((elements, i) => elements.forEach(element => {
    const later = position !== null && i > position;
    element.classList.toggle("later", later);
    element.classList.toggle("current", i === position);
    if (element.parentElement.matches(".piece")) element.parentElement.classList.toggle("later", later);
  }));
  byId("position").textContent = position === null ? `${slides.length} steps` : `step ${position + 1} of ${slides.length}`;
  if (position === null) return;
  const step = slides[position][0];
  const above = step.closest(".piece")?.hidden ? all(".folded", step.closest("section")) : all(".folded", main).filter(other => other !== step && other.contains(step));
  above.forEach(other => fold(other, false));
  step.lastElementChild.scrollIntoView({ block: "nearest", inline: "nearest" });
}
const forward = () => show(position === null ? 0 : position + 1);
const back = () => show(position === null ? slides.length - 1 : position - 1);

function explain(target, content) {
  tip.replaceChildren(...content.map(node => node.cloneNode?.(true) ?? node));
  tip.hidden = false;
  arrange(tip);
  const [place, own] = [target.getBoundingClientRect(), tip.getBoundingClientRect()];
  const below = place.bottom + own.height + 12 < innerHeight;
  tip.style.left = `${Math.max(4, Math.min(place.left, innerWidth - own.width - 20))}px`;
  tip.style.top = `${below ? place.bottom + 8 : place.top - own.height - 8}px`;
}

// A rule shows its schema; a type variable or a name its other uses, and a name its definition.
function point({ target }) {
  tip.hidden = true;
  all(".same").forEach(other => other.classList.remove("same"));
  const subject = main.contains(target) && target.closest(".rule, .tyvar, .name");
  if (!subject) return;
  const alike = other => other.textContent === subject.textContent;
  const section = subject.closest("section");
  if (subject.matches(".rule")) {
    const schema = all(".rule", byId("schemas")).find(alike);
    if (schema) explain(subject, [schema.closest(".piece")]);
    return;
  }
  all(".tyvar, .name", section).filter(alike).forEach(other => other.classList.add("same"));
  const entry = all(".legend th", section).find(alike);
  if (!entry || entry.contains(subject)) return;
  const lines = [...entry.childNodes, " ", ...entry.nextElementSibling.childNodes];
  for (let row = entry.parentElement.nextElementSibling; row?.cells[1].textContent === ""; row = row.nextElementSibling) {
    lines.push("\n", ...row.cells[2].childNodes);
  }
  explain(subject, lines);
}

document.addEventListener("mouseover", point);
document.addEventListener("focusin", point);
main.addEventListener("click", ({ target }) => {
  const step = target.closest(".rule")?.closest(".step");
  if (!step?.firstElementChild.children.length) return;
  fold(step, !step.matches(".folded"));
  tip.hidden = true;
});
document.addEventListener("keydown", event => {
  const action = { ArrowRight: forward, ArrowLeft: back, Escape: () => show(null) }[event.key];
  if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
});
byId("forward").onclick = forward;
byId("back").onclick = back;
byId("all").onclick = () => { all(".folded").forEach(step => fold(step, false)); show(null); };
byId("theme").onclick = () => {
  const style = document.documentElement.style;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
};
document.querySelector("nav").hidden = false;
show(null);
arrange(main);
document.fonts.ready.then(() => arrange(main));
