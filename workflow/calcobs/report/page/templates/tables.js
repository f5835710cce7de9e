// Elements and tables. Text only ever enters the page as text nodes, never as markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const FIRST_ROWS = 40;
const NUMBER = /^[<>≤≥±†+−-]*\s?\d/;

// A cell is its text, or its text and a link.
const cellText = (cell) => (Array.isArray(cell) ? cell[0] : cell);
const cellNode = (cell) => (Array.isArray(cell) ? html("a", { href: cell[1] }, cell[0]) : cell);

function buildTable({ caption, header, rows, numeric = [], notes = [] }) {
  const align = (column) => (numeric.includes(column) ? { class: "number" } : {});
  const look = (cell, column) => (cellText(cell).length > 40 ? { class: "long" } : align(column));
  const line = (row) => html("tr", {}, row.map((cell, i) => html("td", look(cell, i), cellNode(cell))));
  const names = header.map((name, i) => html("th", { scope: "col", ...align(i) }, name));
  const body = html("tbody");
  for (const row of rows) body.append(line(row));
  const table = html("table", {}, html("thead", {}, html("tr", {}, names)), body);
  const box = html(
    "div",
    { class: "table" },
    caption && html("p", { class: "caption" }, caption),
    html("div", { class: "scroll", tabindex: 0 }, table),
    notes.map((note) => html("p", { class: "note" }, note)),
  );
  enliven(box);
  return box;
}

function compareCells(a, b, numeric) {
  const value = (text) => parseFloat(text.replace("−", "-").replace(/^[<>≤≥±†]+\s?/, ""));
  if (!numeric || !NUMBER.test(a) || !NUMBER.test(b)) {
    return a.localeCompare(b, "en", { numeric: true });
  }
  const side = (text) => (text[0] === ">") - (text[0] === "<");
  return value(a) - value(b) || side(a) - side(b);
}

// Gives a table its sorting, its filter, and a button for the rows after the first few.
function enliven(box) {
  const body = box.querySelector("tbody");
  const rows = [...body.rows];
  const words = new Map(
    rows.map((row) => [row, [...row.cells].map((c) => c.textContent).join(" ").toLowerCase()]),
  );
  const filter = html("input", { type: "search", placeholder: "Filter", "aria-label": "Filter" });
  const count = html("span", { class: "count", role: "status" });
  const more = html("button", { type: "button", class: "more" });
  let limit = rows.length > 1.5 * FIRST_ROWS ? FIRST_ROWS : Infinity;

  function show() {
    const wanted = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    let matches = 0;
    for (const row of body.rows) {
      row.hidden = !wanted.every((word) => words.get(row).includes(word));
      row.classList.toggle("later", !row.hidden && ++matches > limit);
    }
    count.textContent = wanted.length ? `${matches} of ${rows.length} rows match “${filter.value}”` : "";
    more.hidden = matches <= limit;
    more.textContent = `Show all ${matches} rows`;
  }

  const heads = [...box.querySelector("thead tr:last-child").cells];
  heads.forEach((head, column) => {
    const button = html("button", { type: "button" }, [...head.childNodes]);
    head.append(button);
    button.onclick = () => {
      const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const other of heads) other.removeAttribute("aria-sort");
      head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const text = (row) => row.cells[column].textContent.trim();
      const empty = (row) => ["", "–"].includes(text(row));
      const numeric = head.classList.contains("number");
      const order = (a, b) => empty(a) - empty(b) || sign * compareCells(text(a), text(b), numeric);
      for (const row of [...rows].sort(order)) body.append(row);
      show();
    };
  });
  filter.oninput = show;
  more.onclick = () => {
    limit = Infinity;
    show();
  };
  const scroll = box.querySelector(".scroll");
  if (rows.length > 8) scroll.before(html("div", { class: "tools" }, filter, count));
  scroll.after(more);
  show();
}

// `build` may have to wait for its data.
async function fillLater(node, build) {
  node.setAttribute("aria-busy", true);
  try {
    fill(node, {}, [await build()]);
  } catch (error) {
    node.append(html("p", { class: "notice" }, error.message));
  }
  addSwatches(node);
  node.removeAttribute("aria-busy");
}

// A folded part is built when it is first opened, so that a large report opens at once.
function fillWhenOpened(details, build) {
  details.addEventListener("toggle", () => fillLater(details, build), { once: true });
  return details;
}
