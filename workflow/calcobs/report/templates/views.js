// The views that are built from the data: a method, a specimen, and the lists of specimens.

const DATA = JSON.parse(document.getElementById("data").textContent);

// As `route` in table.py, which also encodes the five signs that encodeURIComponent spares.
const encoded = (part) =>
  encodeURIComponent(part).replace(/[!'()*]/g, (sign) => "%" + sign.charCodeAt(0).toString(16).toUpperCase());
const address = (...parts) => "#" + parts.map(encoded).join("/");
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const distinct = (values) => [...new Set(values)];
const fixed = (value) => (value === null ? "–" : value.toFixed(2).replace("-", "−"));
const miss = (row) => (row.ratio > 0 ? Math.abs(Math.log(row.ratio)) : Number.MAX_VALUE);
const facts = (pairs, attributes = {}) =>
  html("dl", attributes, pairs.map(([name, text]) => text && [html("dt", {}, name), html("dd", {}, text)]));

const studyNamed = (name) => DATA.studies.find((study) => study.name === name);
const methodIn = (study, label) => study?.methods.find((method) => method.label === label);
const valuesOf = (number) => new Map(DATA.specimens[number].values.map((i) => DATA.texts[i]));
const specimenCell = (number) => {
  const { key } = DATA.specimens[number];
  return [key[2], address("specimen", ...key)];
};

function rowsOf(group) {
  const { specimen, texts, numbers } = group.columns;
  return (group.rows ??= specimen.map((number, i) => {
    const row = { specimen: number, x_calc: null, x_obs: null, ratio: null };
    for (const name in texts) row[name] = DATA.texts[texts[name][i]];
    for (const name in numbers) row[name] = numbers[name][i];
    return row;
  }));
}

function groupedBy(rows, name) {
  const groups = new Map();
  for (const row of rows) (groups.get(row[name]) ?? groups.set(row[name], []).get(row[name])).push(row);
  return groups;
}

function foldedTable(number) {
  const table = DATA.tables[number];
  return { ...table, rows: table.rows.map((row) => row.map((i) => DATA.texts[i])) };
}

// `columns` are [name, cell of an item, whether it is a number]; those with no text are dropped.
function tableOf(caption, items, columns) {
  const kept = columns.filter(([, cell]) => items.some((item) => cell(item)));
  return buildTable({
    caption,
    header: kept.map(([name]) => name),
    rows: items.map((item) => kept.map(([, cell]) => cell(item))),
    numeric: kept.flatMap(([, , numeric], i) => (numeric ? [i] : [])),
  });
}

const folded = (title, build) => fillWhenOpened(html("details", {}, html("summary", {}, title)), build);
const SPECIMEN_COLUMNS = [
  ["specimen", (row) => specimenCell(row.specimen)],
  ["programme", (row) => DATA.specimens[row.specimen].key[1]],
];
const READING_COLUMNS = [
  ["level", (row) => row.level_name, true],
  ...Object.entries(DATA.loads).map(([column, name]) => [name, (row) => digits(row[column] ?? null), true]),
  ["calculated", (row) => digits(row.x_calc, 3), true],
  ["observed", (row) => digits(row.x_obs, 3), true],
  ["ratio", (row) => fixed(row.ratio), true],
];

function groupSpecimens([name, quantity, bars]) {
  const group = studyNamed(name).groups.find((each) => each.quantity === quantity && each.bars === bars);
  const items = [...groupedBy(rowsOf(group), "specimen").values()].map((rows) => {
    const ok = rows.filter((row) => row.status === "ok");
    return { ...rows[0], ok, reasons: ok.length ? "" : distinct(rows.map((row) => row.status)).join(", ") };
  });
  const range = (item) => distinct(extent(item.ok.map((row) => row.ratio)).map(fixed)).join(" to ");
  items.sort((a, b) => !a.ok.length - !b.ok.length);
  return tableOf("Open a specimen for its results, assumptions and source.", items, [
    ...SPECIMEN_COLUMNS,
    ...["rho_pct", "fcm_MPa", "h_mm"].map((name) => [DATA.variables[name], (item) => digits(item[name] ?? null, 3), true]),
    ["ratio, over all methods", (item) => (item.ok.length ? range(item) : "–"), true],
    ["tags", (item) => valuesOf(item.specimen).get("tags")?.replaceAll(";", ", ") ?? ""],
    ["left out as", (item) => item.reasons],
  ]);
}

function datasetSpecimens(name) {
  const items = DATA.specimens.flatMap(({ key }, specimen) => (key[0] === name ? [{ specimen }] : []));
  const text = (column) => [column, (item) => valuesOf(item.specimen).get(column) ?? ""];
  const columns = [...SPECIMEN_COLUMNS, text("tags"), text("excluded")];
  return items.length ? tableOf("Its specimens in this run's studies", items, columns) : "";
}

function ratioExplorer(group, rows, method) {
  const names = { ...DATA.variables, x_obs: `observed ${group.axis}` };
  const varied = Object.keys(names).filter((name) => distinct(rows.map((row) => row[name])).length > 1);
  const options = (varied.length ? varied : ["x_obs"]).map((name) => html("option", { value: name }, names[name]));
  const [choice, place] = [html("select", {}, options), html("div")];
  choice.onchange = () => {
    const points = rows
      .filter((row) => row[choice.value] !== null)
      .map((row) => {
        const [mark, link] = specimenCell(row.specimen);
        return { x: row[choice.value], ratio: row.ratio, link, title: `${mark} ${row.level_name}: ${fixed(row.ratio)}` };
      });
    place.replaceChildren(ratioChart(points, names[choice.value], method));
  };
  choice.onchange();
  const label = html("label", {}, "Ratio against ", choice);
  return [html("div", { class: "tools" }, label, html("span", { class: "count" }, "A point leads to its specimen.")), place];
}

function methodInGroup(study, group, method) {
  const rows = rowsOf(group).filter((row) => row.method === method.label);
  if (!rows.length) return [];
  const ok = rows.filter((row) => row.status === "ok" && row.ratio !== null).sort((a, b) => miss(b) - miss(a));
  const bySpecimen = groupedBy(ok, "specimen");
  const furthest = [...bySpecimen.values()].map((own) => own[0]);
  const warningsOf = (number) => distinct(bySpecimen.get(number).flatMap((row) => row.warning.split("; "))).filter(Boolean).join("; ");
  const link = address("method", study.name, method.label);
  const tables = DATA.tables.flatMap((table, number) => {
    if (!same(table.group, [study.name, group.quantity, group.bars])) return [];
    const whole = foldedTable(number);
    const own = whole.rows.filter((row) => row.some((cell) => Array.isArray(cell) && cell[1] === link));
    return own.length ? [{ ...whole, rows: own }] : [];
  });
  const reasons = distinct(rows.map((row) => row.status)).join(", ");
  return [
    html("h2", {}, group.name[0].toUpperCase() + group.name.slice(1)),
    ok.length
      ? [
          ratioExplorer(group, ok, method),
          tableOf(`Each specimen's reading that lies furthest from the test, worst first: ${group.axis}.`, furthest, [
            ...SPECIMEN_COLUMNS,
            ...READING_COLUMNS,
            ["warnings", (row) => warningsOf(row.specimen)],
          ]),
        ]
      : html("p", { class: "notice" }, `It has no result on these tests: ${reasons}.`),
    tables.map((table) => folded(table.title, () => buildTable(table))),
  ];
}

// The method whose page was open last. A specimen reached from there shows its curve.
let followed = null;

function methodView(name, label) {
  const study = studyNamed(name);
  const method = methodIn(study, label);
  if (!method) return null;
  followed = label;
  const meanings = method.letters.map((letter) => `${letter} = ${DATA.verification[letter]}`);
  const others = DATA.studies.filter((other) => other !== study && other.groups.length && methodIn(other, label));
  const links = others.map((other, i) => [i ? ", " : "", cellNode([other.name, address("method", other.name, label)])]);
  return [
    html("p", { class: "trail" }, cellNode([study.title, address("study", name)]), " › ", label),
    html("h1", {}, swatch(method), label),
    facts([
      ["Source", method.citation],
      ["Verification", [method.verification, html("p", { class: "note" }, meanings.join("; "))]],
      ["Stated range", method.valid],
      ["Variant of", method.id !== label && method.id],
      ["Options", method.options],
      ["Also in", links.length ? links : ""],
    ]),
    study.groups.map((group) => methodInGroup(study, group, method)),
  ];
}

// The part of a line up to where it first passes `reach`.
function cut([, x, load], reach) {
  const first = x.findIndex((value) => value > reach);
  if (first < 1) return first ? { x, load } : { x: [], load: [] };
  const share = (reach - x[first - 1]) / (x[first] - x[first - 1]);
  const last = load[first - 1] + share * (load[first] - load[first - 1]);
  return { x: [...x.slice(0, first), reach], load: [...load.slice(0, first), last] };
}

const MOST_CURVES = 6;

function curveExplorer(study, group, curves) {
  const box = (checked, ...label) => {
    const input = html("input", checked ? { type: "checkbox", checked: "" } : { type: "checkbox" });
    return { input, node: html("label", {}, input, " ", label) };
  };
  const lines = curves.lines.map((line) => {
    const style = methodIn(study, line[0]) ?? MEASURED;
    return { line, style, ...box(style === MEASURED || [followed, ...group.leaders].includes(line[0]), swatch(style), line[0]) };
  });
  const whole = box(false, "show the curves to their ends");
  const [place, choices] = [html("div"), html("div", { class: "choices" }, lines.map((each) => each.node))];
  const draw = () => {
    const shown = lines.filter((each) => each.input.checked);
    for (const each of lines) each.input.disabled = !each.input.checked && shown.length >= MOST_CURVES;
    const reach = whole.input.checked ? Infinity : curves.reach * 1.05;
    const drawn = shown.map(({ line, style }) => ({ ...cut(line, reach), style })).reverse();
    place.replaceChildren(curveChart(drawn, group.axis, DATA.loads[curves.load_column]));
  };
  choices.onchange = whole.input.onchange = draw;
  draw();
  const note = html("span", { class: "count" }, `Up to ${MOST_CURVES} curves at a time.`);
  return [place, choices, html("div", { class: "choices" }, whole.node, note)];
}

function specimenInGroup(study, group, number) {
  const rows = rowsOf(group).filter((row) => row.specimen === number);
  if (!rows.length) return [];
  const curves = study.curves.find((each) => each.specimen === number && each.quantity === group.quantity);
  const methodCell = (row) => [row.method, address("method", study.name, row.method)];
  const every = () =>
    tableOf(`Calculated and observed ${group.axis}`, rows, [
      ["method", methodCell],
      ...READING_COLUMNS,
      ["status", (row) => row.status],
      ["warning", (row) => row.warning],
    ]);
  const [byMethod, byLevel] = [groupedBy(rows, "method"), groupedBy(rows, "level_name")];
  const atLevel = (level) => (own) => fixed(own.find((row) => row.level_name === level)?.ratio ?? null);
  const assumptions = groupedBy(
    rows.flatMap((row) => row.assumed.split("; ").filter(Boolean).map((text) => ({ text, method: row.method }))),
    "text",
  );
  const assumers = distinct(rows.filter((row) => row.assumed).map((row) => row.method));
  const assumed = [...assumptions].map(([text, own]) => {
    const methods = distinct(own.map((row) => row.method));
    return html("li", {}, text, methods.length < assumers.length && ` (for ${methods.join(", ")})`);
  });
  return [
    html("h2", {}, cellNode([study.title, address("study", study.name)]), study.groups.length > 1 && `: ${group.name}`),
    curves && curveExplorer(study, group, curves),
    byLevel.size > 1
      ? [
          tableOf("Calculated / observed at each level", [...byMethod.values()], [
            ["method", (own) => methodCell(own[0])],
            ...[...byLevel.keys()].map((level) => [level, atLevel(level), true]),
            ["left out as", (own) => distinct(own.map((row) => row.status)).filter((s) => s !== "ok").join(", ")],
          ]),
          folded("Every row, with its load, status and warning", every),
        ]
      : every(),
    html("h3", {}, "What was assumed"),
    assumed.length ? html("ul", { class: "assumed" }, assumed) : html("p", {}, "Nothing was filled in."),
  ];
}

function specimenView(...key) {
  const number = DATA.specimens.findIndex((specimen) => same(specimen.key, key));
  if (number < 0) return null;
  const values = valuesOf(number);
  const dataset = document.getElementById(address("dataset", key[0]).slice(1));
  const [file, row] = [values.get("_file"), values.get("_row")];
  const place = file && row && `${file}, row ${row}`;
  const warnings = [...dataset.querySelectorAll(".warnings li")].map((item) => item.textContent);
  const own = warnings.filter((text) => place && [",", ":"].some((end) => text.includes(place + end)));
  const assumed = values.get("assumed")?.split(";") ?? [];
  const inputs = [...values]
    .filter(([name]) => !name.startsWith("_") && !["assumed", "excluded", "kind"].includes(name))
    .map(([name, text]) => html("div", {}, html("dt", {}, name), html("dd", {}, text, assumed.includes(name) && " (assumed)")));
  const figures = [...document.querySelectorAll("section:not(#built) figure[data-specimen]")];
  const hasCurve = (study) => study.curves.some((curves) => curves.specimen === number);
  return [
    html("p", { class: "trail" }, cellNode([key[0], address("dataset", key[0])]), ` › ${key[1]} › ${key[2]}`),
    html("h1", {}, `Specimen ${key[2]}`),
    values.has("excluded") && html("p", { class: "notice" }, `Excluded: ${values.get("excluded")}`),
    own.map((text) => html("p", { class: "notice" }, `The audit warns: ${text}`)),
    html("dl", { class: "inputs" }, inputs),
    figures.filter((figure) => same(JSON.parse(figure.dataset.specimen), key)).map((figure) => figure.cloneNode(true)),
    [...DATA.studies]
      .sort((a, b) => hasCurve(b) - hasCurve(a))
      .map((study) => study.groups.map((group) => specimenInGroup(study, group, number))),
    html("h2", {}, "Source"),
    place && html("p", {}, `This specimen stands in ${place}.`),
    dataset.querySelector(".source").cloneNode(true),
  ];
}
