"use strict";

const byId = (id) => document.getElementById(id);
const body = document.querySelector("#signals tbody");
const prefix = `sbls ${document.body.dataset.key} `;
const MARKS = { p: "planet", b: "binary", f: "false", u: "" };
const STEPS = { j: 1, ArrowDown: 1, ArrowRight: 1, k: -1, ArrowUp: -1, ArrowLeft: -1 };
let current = null;

// Each mark is stored by itself, so that two open windows do not undo each other's.
function recall(row) {
  try {
    Object.assign(row.dataset, JSON.parse(localStorage.getItem(prefix + row.dataset.star)));
  } catch {
    byId("unkept").hidden = false;
  }
  row.querySelector(".mark").textContent = row.dataset.mark;
}

function change(values) {
  const { mark, note, star } = Object.assign(current.dataset, values);
  try {
    localStorage.setItem(prefix + star, JSON.stringify({ mark, note }));
  } catch {
    byId("unkept").hidden = false;
  }
  showMark();
}

function showMark() {
  current.querySelector(".mark").textContent = current.dataset.mark;
  for (const button of document.querySelectorAll("[data-set]")) {
    const mark = button.dataset.set;
    button.setAttribute("aria-pressed", mark !== "" && mark === current.dataset.mark);
  }
}

function select(row) {
  current?.classList.remove("current");
  (current = row).classList.add("current");
  const [id, signal] = JSON.parse(row.dataset.star);
  byId("title").textContent = `${id}, signal ${signal}`;
  byId("note").value = row.dataset.note;
  byId("candidate").replaceChildren(row.querySelector("template").content.cloneNode(true));
  showMark();
}

function step(direction) {
  const sibling = direction > 0 ? "nextElementSibling" : "previousElementSibling";
  let row = current[sibling];
  while (row?.hidden) row = row[sibling];
  if (row) select(row);
  document.querySelector("main").scrollIntoView();
  current.scrollIntoView({ block: "nearest" });
}

function filter() {
  const [text, kind, mark, most] = ["search", "kind", "marked", "most"].map((id) => byId(id).value);
  for (const row of body.rows) {
    const own = row.dataset;
    row.hidden = !(
      `${row.textContent} ${own.note}`.toLowerCase().includes(text.toLowerCase()) &&
      ["", own.kind].includes(kind) &&
      ["any", own.mark].includes(mark) &&
      (most === "" || Number(own.q) <= Number(most))
    );
  }
  const shown = [...body.rows].filter((row) => !row.hidden);
  byId("showing").textContent = `${shown.length} of ${body.rows.length}`;
  if (shown.length && !shown.includes(current)) select(shown[0]);
}

function sort(heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const order = (...rows) => {
    const [a, b] = rows.map((row) => row.cells[heading.cellIndex]);
    const difference = a.dataset.value - b.dataset.value;
    return sign * (difference || a.textContent.localeCompare(b.textContent, "en", { numeric: true }));
  };
  body.append(...[...body.rows].sort(order));
}

// An apostrophe keeps a spreadsheet from running text as a formula.
const cell = (text) => `"${text.replace(/^(?=\s*[=+@-])/, "'").replaceAll('"', '""')}"`;

function save() {
  const lines = new Map();
  for (const row of body.rows) {
    recall(row);
    const { star, mark, note } = row.dataset;
    const [id, signal] = JSON.parse(star);
    if (mark || note) lines.set(star, `${cell(id)},${signal},${cell(mark)},${cell(note)}\n`);
  }
  const link = document.createElement("a");
  const parts = ["\ufeffid,signal,mark,note\n", ...lines.values()];
  link.href = URL.createObjectURL(new Blob(parts, { type: "text/csv" }));
  link.download = "marks.csv";
  link.click();
}

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (target.matches("input, select")) {
    if (key === "Enter" || key === "Escape") target.blur();
  } else if (current && !(event.ctrlKey || event.metaKey || event.altKey)) {
    if (key in STEPS) step(STEPS[key]);
    else if (key in MARKS) change({ mark: MARKS[key] });
    else if (key === "n") byId("note").focus();
    else return;
    event.preventDefault();
  }
});
document.addEventListener("click", ({ target }) => {
  if (target.closest("th")) sort(target.closest("th"));
  else if (target.closest("tbody tr")) select(target.closest("tr"));
  else if (target.closest("[data-set]")) change({ mark: target.closest("button").dataset.set });
});
byId("list").addEventListener("input", filter);
byId("list").addEventListener("change", ({ target }) => target.matches("select") && target.blur());
byId("note").addEventListener("input", ({ target }) => change({ note: target.value }));
byId("save").addEventListener("click", save);

[...body.rows].forEach(recall);
filter();
