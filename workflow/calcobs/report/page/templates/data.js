// The run's data. A part stands in the page or in a file beside it, and is read when first needed.

const DATA = JSON.parse(document.getElementById("data").textContent);
const awaited = new Map();
const arrived = (name, content) => awaited.get(name)(content);

function remembered(make) {
  const made = new Map();
  return (name) => made.get(name) ?? made.set(name, make(name)).get(name);
}

const part = remembered(async (name) => {
  const inside = document.getElementById(name);
  if (inside) return JSON.parse(inside.textContent);
  return new Promise((done, fail) => {
    const script = html("script", { src: `report_data/${name}.js` });
    script.onerror = () => fail(new Error("This view needs the folder report_data, which a run writes beside report.html."));
    awaited.set(name, done);
    document.head.append(script);
  });
});

async function inflated(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Float32Array(await new Response(stream).arrayBuffer());
}

// A table that `packed` in page_parts.py wrote. It may have millions of rows, so `cell` and `row`
// make only what is asked for, and `where` gives the rows with one value in a column.
const unpacked = remembered(async (name) => {
  const { length, columns } = await part(name);
  const names = Object.keys(columns);
  await Promise.all(Object.values(columns).map(async (column) => (column.cells = await inflated(column.data))));
  const cell = (name, i) => {
    const { texts, cells } = columns[name] ?? { cells: [] };
    if (texts) return texts[cells[i]] ?? "";
    return Number.isFinite(cells[i]) ? cells[i] : null;
  };
  const row = (i) => Object.fromEntries(names.map((name) => [name, cell(name, i)]));
  const where = (name, value) => {
    const found = [];
    for (let i = 0; i < length; i++) if (cell(name, i) === value) found.push(row(i));
    return found;
  };
  return { length, cell, row, where };
});

async function foldedTable(number) {
  const table = await part(DATA.tables[number].part);
  return { ...table, rows: table.rows.map((row) => row.map((i) => table.texts[i])) };
}
