// Tables: building one from data, and sorting, filtering and fitting any.

const FIRST_ROWS = 40;

// A cell is its text, or its text and a link.
const cellText = (cell) => (Array.isArray(cell) ? cell[0] : cell);
const cellNode = (cell) => (Array.isArray(cell) ? html("a", { href: cell[1] }, cell[0]) : cell);

function buildTable({ caption, header, rows, spans = [], numeric = [], notes = [], firstRows = FIRST_ROWS }) {
  const align = (column) => (numeric.includes(column) ? { class: "number" } : {});
  const look = (cell, column) => (cellText(cell).length > 40 ? { class: "long" } : align(column));
  const line = (row) => html("tr", {}, row.map((cell, i) => html("td", look(cell, i), cellNode(cell))));
  const names = header.map((name, i) => html("th", { scope: "col", ...align(i) }, name));
  const above = spans.map(([title, colspan, detail]) => html("th", { colspan }, title || "\xa0", html("small", {}, detail)));
  const body = html("tbody");
  for (const row of rows) body.append(line(row));
  const head = html("thead", {}, above.length > 0 && html("tr", {}, above), html("tr", {}, names));
  const box = html(
    "div",
    { class: "table" },
    caption && html("p", { class: "caption" }, caption),
    html("div", { class: "scroll", tabindex: 0 }, html("table", {}, head, body)),
    notes.map((note) => html("p", { class: "note" }, note)),
  );
  enliven(box, firstRows);
  return box;
}

// Letters that Unicode does not take apart into a plain letter and an accent, and the dashes.
const PLAIN_LETTERS = { ł: "l", ø: "o", đ: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe", "−": "-", "–": "-" };

// A text as a search compares it, so that "girdzius" finds "Girdžius".
const searchable = (text) =>
  text.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "").replace(/[^ -~]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
const wordsOf = (text) => searchable(text).split(/\s+/).filter(Boolean);

// The words before a cell's first number, a sign such as <, and the number. A hyphen within a name is no minus.
const FIRST_NUMBER = /^(.*?)([<>≤≥]?)\s?((?:(?<![\p{L}\d])[+-])?\d+(?:\.\d+)?(?:e[+-]?\d+)?)/u;
const SIDES = { "<": -2, "≤": -1, "": 0, "≥": 1, ">": 2 };
const inNaturalOrder = new Intl.Collator("en", { numeric: true }).compare;

// Numbers, ranges and bands sort by their first number: < 0.5, then 0.5–1.0, then > 1.0.
function sortKey(cell) {
  const text = cell.textContent.trim();
  const [, words = text, sign = "", number = 0] = FIRST_NUMBER.exec(text.replaceAll("−", "-").replace(/^[†‡±]+/, "")) ?? [];
  return { text, words: words.trim(), value: Number(number), side: SIDES[sign], isEmpty: ["", "–"].includes(text) };
}

const compareKeys = (a, b) =>
  inNaturalOrder(a.words, b.words) || a.value - b.value || a.side - b.side || inNaturalOrder(a.text, b.text);

// `direction` is 1 or -1. Empty cells come last either way.
function sortedRows(rows, column, direction) {
  const keyed = rows.map((row) => ({ row, key: sortKey(row.cells[column]) }));
  keyed.sort((a, b) => a.key.isEmpty - b.key.isEmpty || direction * compareKeys(a.key, b.key));
  return keyed.map(({ row }) => row);
}

// Gives a table its sorting, its filter, its Copy button, and a button for the rows after the first few.
function enliven(box, firstRows = FIRST_ROWS) {
  const table = box.querySelector("table");
  const body = table.tBodies[0];
  const rows = [...body.rows];
  const heads = [...table.tHead.lastElementChild.cells];
  const words = new Map(rows.map((row) => [row, searchable([...row.cells].map((cell) => cell.textContent).join(" "))]));
  const filter = html("input", { type: "search", placeholder: "Filter", "aria-label": "Filter" });
  const count = html("span", { class: "count", role: "status" });
  const more = html("button", { type: "button", class: "more" });
  let limit = rows.length > 1.5 * firstRows ? firstRows : Infinity;

  function show() {
    const wanted = wordsOf(filter.value);
    let matches = 0;
    for (const row of body.rows) {
      row.hidden = !wanted.every((word) => words.get(row).includes(word));
      row.classList.toggle("later", !row.hidden && ++matches > limit);
    }
    count.textContent = wanted.length ? `${matches} of ${rows.length} rows match “${filter.value}”` : "";
    more.hidden = matches <= limit;
    more.textContent = `Show all ${matches} rows`;
  }

  heads.forEach((head, column) => {
    const button = html("button", { type: "button" }, [...head.childNodes]);
    head.append(button);
    button.onclick = () => {
      const direction = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const other of heads) other.removeAttribute("aria-sort");
      head.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      for (const row of sortedRows(rows, column, direction)) body.append(row);
      show();
    };
  });
  filter.oninput = show;
  more.onclick = () => {
    limit = Infinity;
    show();
  };
  const scroll = box.querySelector(".scroll");
  scroll.before(html("div", { class: "tools" }, copyButton(box), rows.length > 8 && [filter, count]));
  scroll.after(more);
  pinNames(table, heads);
  measureForPrint(table, heads, rows);
  show();
}

// The column of names stays in view while the numbers scroll. Only a rank may stand before it.
function pinNames(table, heads) {
  const column = heads.slice(0, 2).findIndex((head) => !head.classList.contains("number"));
  if (column < 0 || heads.length < 3) return;
  for (const row of table.rows) {
    if (row.cells[column]?.colSpan === 1) row.cells[column].classList.add("pinned");
  }
}

const RULER = document.createElement("canvas").getContext("2d");
const SHORT_TEXT = 12; // letters, up to which a cell stays on one line

// Tells the style sheet how many em wide the table is when only its sentences wrap.
function measureForPrint(table, heads, rows) {
  const family = getComputedStyle(document.body).fontFamily;
  const widest = (texts, weight) => {
    RULER.font = `${weight} 100px ${family}`;
    const longest = [...new Set(texts)].sort((a, b) => b.length - a.length).slice(0, 20);
    return Math.max(0, ...longest.map((text) => RULER.measureText(text).width / 100));
  };
  const unbroken = (cell) => {
    cell.classList.toggle("short", cell.textContent.length <= SHORT_TEXT);
    const isWhole = cell.matches(".number, .short") || cell.querySelector('a[href^="#method/"]');
    return isWhole ? [cell.textContent] : cell.textContent.split(" ");
  };
  const [padding, swatches] = [0.8, 2.4];
  const widths = heads.map((head, column) =>
    Math.max(widest(head.textContent.split(" "), "bold"), widest(rows.flatMap((row) => unbroken(row.cells[column])), "normal")),
  );
  table.style.setProperty("--least-width", widths.reduce((sum, width) => sum + width + padding, swatches).toFixed(1));
}
