"use strict";

// The page is whole without this script, which adds sorting, filtering and the rows past the first thousand.
// Users' text only ever reaches the page through textContent.

const PAGE = 250; // rows that one click adds
const MOST_PRINTED = 2000;
const MOST_CHOICES = 60; // a label with more values gets no menu
const MOST_MENUS = 4;
const FIRST_NOT_SELECTED = 2; // among the values of the first column

const byId = (id) => document.getElementById(id);
const whole = (n) => n.toLocaleString("en");
const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function make(tag, text, className) {
  const node = document.createElement(tag);
  node.textContent = text;
  if (className) node.className = className;
  return node;
}

// ascending returns the indexes of a column's values in the order that a reader expects.
function ascending({ kind, values }) {
  const order = Array.from(values.keys());
  if (kind === "choice" || kind === "number") return order;
  const numbers = values.map((value) => (value === "" ? -Number.MAX_VALUE : Number(value)));
  if (!numbers.some(Number.isNaN)) return order.sort((a, b) => numbers[a] - numbers[b]);
  const { compare } = new Intl.Collator("en", { numeric: true });
  return order.sort((a, b) => compare(values[a], values[b]));
}

class ElementTable {
  constructor(columns) {
    this.columns = columns;
    this.headings = Array.from(byId("table").tHead.rows[0].cells);
    this.order = Array.from(columns[0].indexes.keys());
    this.menus = [];
    this.headings.forEach((heading, c) => this.makeSortable(heading, columns[c]));
    for (const column of columns) this.addMenu(column);

    const filters = byId("filters");
    filters.hidden = false;
    filters.addEventListener("input", () => this.filter());
    filters.addEventListener("change", () => this.filter());
    filters.addEventListener("submit", (event) => event.preventDefault());
    byId("more").addEventListener("click", () => this.show((this.limit += PAGE)));
    addEventListener("beforeprint", () => this.show(Math.max(this.limit, MOST_PRINTED)));
    addEventListener("afterprint", () => this.show(this.limit));
    this.filter();
  }

  makeSortable(heading, column) {
    const button = make("button", heading.textContent);
    button.type = "button";
    heading.replaceChildren(button);
    heading.addEventListener("click", () => this.sort(heading, column));
  }

  addMenu(column) {
    const count = column.values.length;
    const divides = count > 1 && count <= Math.min(MOST_CHOICES, this.order.length / 3);
    if (column.kind !== "label" || !divides || this.menus.length === MOST_MENUS) return;
    const menu = document.createElement("select");
    menu.append(new Option("All", ""), ...ascending(column).map((i) => new Option(column.values[i] || "(none)", i)));
    const label = make("label", column.name);
    label.append(menu);
    byId("filters").append(label);
    this.menus.push({ menu, column });
  }

  // The sort is stable, so the column sorted before breaks ties.
  sort(heading, column) {
    if (!column.ranks) {
      column.ranks = new Int32Array(column.values.length);
      ascending(column).forEach((value, rank) => (column.ranks[value] = rank));
    }
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    const { ranks, indexes } = column;
    this.order.sort((a, b) => sign * (ranks[indexes[a]] - ranks[indexes[b]]));
    for (const other of this.headings) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.filter();
  }

  isSelected(row) {
    return this.columns[0].indexes[row] < FIRST_NOT_SELECTED;
  }

  // mentions returns a test of whether a row's name, address or labels hold a word.
  mentions(word) {
    const tests = [];
    for (const column of this.columns) {
      if (column.kind !== "name" && column.kind !== "label") continue;
      column.folded ??= column.values.map((value, i) => fold(column.notes ? `${value} ${column.notes[i]}` : value));
      const holds = column.folded.map((value) => value.includes(word));
      tests.push((row) => holds[column.indexes[row]]);
    }
    return (row) => tests.some((test) => test(row));
  }

  filter() {
    const tests = fold(byId("search").value).split(/\s+/).filter(Boolean).map((word) => this.mentions(word));
    const choice = byId("choice").value;
    if (choice) tests.push((row) => this.isSelected(row) === (choice === "in"));
    for (const { menu, column } of this.menus) {
      const wanted = Number(menu.value);
      if (menu.value) tests.push((row) => column.indexes[row] === wanted);
    }
    this.matches = this.order.filter((row) => tests.every((test) => test(row)));
    this.show((this.limit = PAGE));
  }

  show(limit) {
    const { matches, order } = this;
    const shown = matches.slice(0, limit);
    byId("table").tBodies[0].replaceChildren(...shown.map((row) => this.draw(row)));
    byId("more").hidden = shown.length === matches.length;

    const selected = matches.filter((row) => this.isSelected(row)).length;
    const of = matches.length < order.length ? `${whole(matches.length)} of ` : "";
    const cut = shown.length < matches.length ? ` The first ${whole(shown.length)} are shown.` : "";
    const noun = order.length === 1 ? "element" : "elements";
    byId("count").textContent = `${of}${whole(order.length)} ${noun}, ${whole(selected)} selected.${cut}`;
  }

  draw(row) {
    const line = make("tr", "", this.isSelected(row) ? "in" : "out");
    for (const { name, kind, values, indexes, notes } of this.columns) {
      const cell = make("td", values[indexes[row]], kind);
      if (kind === "label") cell.dataset.name = name;
      if (notes) cell.append(make("small", notes[row]));
      line.append(cell);
    }
    return line;
  }
}

function offerUnfolding(button) {
  let open = document.querySelector(".tree details").open;
  const relabel = () => (button.textContent = open ? "Fold all" : "Unfold all");
  button.hidden = false;
  button.addEventListener("click", () => {
    open = !open;
    for (const group of document.querySelectorAll(".tree details")) group.open = open;
    relabel();
  });
  relabel();
}

if (byId("columns")) new ElementTable(JSON.parse(byId("columns").textContent));
if (byId("unfold") && document.querySelector(".tree details")) offerUnfolding(byId("unfold"));
