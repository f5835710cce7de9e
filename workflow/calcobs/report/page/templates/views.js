// The views that are built from the data: a method, a specimen, and the lists of specimens.

// As `route` in table.py, which also encodes the five signs that encodeURIComponent spares.
const encoded = (part) =>
  encodeURIComponent(part).replace(/[!'()*]/g, (sign) => "%" + sign.charCodeAt(0).toString(16).toUpperCase());
const address = (...parts) => "#" + parts.map(encoded).join("/");
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const distinct = (values) => [...new Set(values)];
const fixed = (value) => (value === null ? "–" : value.toFixed(2).replace("-", "−"));
const reasonsIn = (statuses) => distinct(statuses).map((status) => DATA.reasons[status] ?? status).join("; ");
const miss = (row) => (row.ratio > 0 ? Math.abs(Math.log(row.ratio)) : Number.MAX_VALUE);
const facts = (pairs, attributes = {}) =>
  html("dl", attributes, pairs.map(([name, text]) => text && [html("dt", {}, name), html("dd", {}, text)]));

const studyNamed = (name) => DATA.studies.find((study) => study.name === name);
const methodIn = (study, label) => study?.methods.find((method) => method.label === label);
const methodCell = (study, label) => [methodIn(study, label).name, address("method", study.name, label)];

// All the run's specimens, by number. Every view awaits them first.
let SPECIMENS = null;
const loadSpecimens = async () => (SPECIMENS = await unpacked(DATA.specimens));
const keyOf = (number) => ["dataset", "programme", "specimen"].map((name) => SPECIMENS.cell(name, number));
const specimenCell = (number) => [keyOf(number)[2], address("specimen", ...keyOf(number))];
const numbersUpTo = (count) => Array.from({ length: count }, (_, i) => i);

function groupedBy(rows, name) {
  const groups = new Map();
  for (const row of rows) (groups.get(row[name]) ?? groups.set(row[name], []).get(row[name])).push(row);
  return groups;
}

// `columns` are [name, cell of an item, whether it is a number]; those with no text are dropped.
function tableOf(caption, items, columns, firstRows = FIRST_ROWS) {
  const kept = columns.filter(([, cell]) => items.some((item) => cell(item)));
  return buildTable({
    caption,
    firstRows,
    header: kept.map(([name]) => name),
    rows: items.map((item) => kept.map(([, cell]) => cell(item))),
    numeric: kept.flatMap(([, , numeric], i) => (numeric ? [i] : [])),
  });
}

const folded = (title, build) => fillWhenOpened(html("details", {}, html("summary", {}, title)), build);
const SPECIMEN_COLUMNS = [
  ["specimen", (row) => specimenCell(row.specimen)],
  ["programme", (row) => keyOf(row.specimen)[1]],
];
// A long-term row's level is the nearest of the study's durations, so the page gives its own.
const isSustained = (row) => / days?$/.test(row.level_name) && Number.isFinite(row.duration_days);
const levelOf = (row) => (isSustained(row) ? `${digits(row.duration_days, 5)} days` : row.level_name);
const pointOf = (row) => {
  const [mark, link] = specimenCell(row.specimen);
  return { link, title: `${[mark, levelOf(row)].filter(Boolean).join(", ")}: ${fixed(row.ratio)}` };
};
const READING_COLUMNS = [
  ["level", (row) => (isSustained(row) ? "" : row.level_name), true],
  ["days under load", (row) => (isSustained(row) ? digits(row.duration_days, 5) : ""), true],
  ...Object.entries(DATA.loads).map(([column, name]) => [name, (row) => digits(row[column] ?? null), true]),
  ["calculated", (row) => digits(row.x_calc, 3), true],
  ["observed", (row) => digits(row.x_obs, 3), true],
  ["ratio", (row) => fixed(row.ratio), true],
];

// The labels of a group's inputs. What its study is banded by comes first.
function variablesOf(group) {
  return { ...(group.band_by && { band_value: group.band_by }), ...DATA.variables };
}

const FEW_ROWS = 10;

async function groupSpecimens([name, quantity, bars]) {
  await loadSpecimens();
  const study = studyNamed(name);
  const group = study.groups.find((each) => each.quantity === quantity && each.bars === bars);
  const rows = await unpacked(group.rows);
  const inputs = [...(group.band_by ? ["band_value"] : []), "rho_pct", "fcm_MPa", "h_mm"];
  const items = [];
  for (let i = 0; i < rows.length; i++) {
    if (items.at(-1)?.specimen !== rows.cell("specimen", i)) items.push({ ...rows.row(i), ratios: [], reasons: new Set() });
    if (rows.cell("status", i) !== "ok") items.at(-1).reasons.add(rows.cell("status", i));
    else if (rows.cell("ratio", i) !== null) items.at(-1).ratios.push(rows.cell("ratio", i));
  }
  const range = (item) => distinct(extent(item.ratios).map(fixed)).join(" to ");
  items.sort((a, b) => !a.ratios.length - !b.ratios.length);
  return tableOf("Open a specimen for its results, assumptions and source.", items, [
    ...SPECIMEN_COLUMNS,
    ...inputs.map((name) => [variablesOf(group)[name], (item) => digits(item[name] ?? null, 3), true]),
    ["ratio, over all methods", (item) => (item.ratios.length ? range(item) : "–"), true],
    ["tags", (item) => (SPECIMENS.cell("tags", item.specimen) ?? "").replaceAll(";", ", ")],
    ["left out as", (item) => (item.ratios.length ? "" : reasonsIn(item.reasons))],
  ], FEW_ROWS);
}

async function datasetDetails(name) {
  await loadSpecimens();
  const warnings = (await part(DATA.warnings))[name].map((text) => ({ text }));
  const items = numbersUpTo(SPECIMENS.length).flatMap((specimen) => (keyOf(specimen)[0] === name ? [{ specimen }] : []));
  const text = (column) => [column, (item) => SPECIMENS.cell(column, item.specimen)];
  return [
    warnings.length > 0 && tableOf("", warnings, [["warning", (warning) => warning.text]]),
    items.length > 0 && tableOf("Its specimens", items, [...SPECIMEN_COLUMNS, text("tags"), text("excluded")]),
  ];
}

// The picture beside the table that the page opens on.
async function openingPicture(name) {
  const picture = await part(name);
  const [rows] = await Promise.all([unpacked(picture.points), loadSpecimens()]);
  const study = studyNamed(picture.study);
  const method = methodIn(study, picture.method);
  const points = numbersUpTo(rows.length)
    .map(rows.row)
    .map((row) => ({ observed: row.x_obs, calculated: row.x_calc, ...pointOf(row) }));
  const some = rows.length < picture.total ? ` ${rows.length} of its ${picture.total} results are drawn.` : "";
  const caption = `: calculated against observed. The dashed lines mark ${study.ratio} of 0.8 and 1.2. A point leads to its specimen.`;
  return [
    agreementChart(points, picture.axis, picture.slopes, method),
    html("figcaption", {}, cellNode(methodCell(study, method.label)), caption + some),
  ];
}

const MOST_POINTS = 3000;

// `every` row of the method, worst first.
function ratioExplorer(study, group, every, method) {
  const step = Math.ceil(every.length / MOST_POINTS);
  const rows = every.filter((_, i) => i < MOST_POINTS / 10 || i % step === 0);
  const names = { ...variablesOf(group), x_obs: `observed ${group.axis}` };
  const varied = Object.keys(names).filter((name) => distinct(rows.map((row) => row[name])).length > 1);
  const options = (varied.length ? varied : ["x_obs"]).map((name) => html("option", { value: name }, names[name]));
  const [choice, place] = [html("select", {}, options), html("div")];
  choice.onchange = () => {
    const points = rows
      .filter((row) => row[choice.value] !== null)
      .map((row) => ({ x: row[choice.value], ratio: row.ratio, ...pointOf(row) }));
    place.replaceChildren(ratioChart(points, names[choice.value], study.ratio, method));
  };
  choice.onchange();
  const label = html("label", {}, "Ratio against ", choice);
  const some = step > 1 ? ` Of ${every.length} points, the ${MOST_POINTS / 10} worst and one in ${step} of the others are drawn.` : "";
  return [html("div", { class: "tools" }, label, html("span", { class: "count" }, "A point leads to its specimen." + some)), place];
}

async function methodInGroup(study, group, method) {
  const rows = (await unpacked(group.rows)).where("method", method.label);
  if (!rows.length) return [];
  const ok = rows.filter((row) => row.status === "ok" && row.ratio !== null).sort((a, b) => miss(b) - miss(a));
  const bySpecimen = groupedBy(ok, "specimen");
  const furthest = [...bySpecimen.values()].map((own) => own[0]);
  const warningsOf = (number) => distinct(bySpecimen.get(number).flatMap((row) => row.warning.split("; "))).filter(Boolean).join("; ");
  const link = address("method", study.name, method.label);
  const tables = [];
  for (const [number, { title, group: whose }] of DATA.tables.entries()) {
    if (!same(whose, [study.name, group.quantity, group.bars])) continue;
    const whole = await foldedTable(number);
    const own = whole.rows.filter((row) => row.some((cell) => Array.isArray(cell) && cell[1] === link));
    if (own.length) tables.push({ ...whole, title, rows: own });
  }
  const reasons = reasonsIn(rows.map((row) => row.status));
  return [
    html("h2", {}, group.name[0].toUpperCase() + group.name.slice(1)),
    ok.length
      ? [
          ratioExplorer(study, group, ok, method),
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

async function methodView(name, label) {
  const study = studyNamed(name);
  const method = methodIn(study, label);
  if (!method) return null;
  followed = label;
  await loadSpecimens();
  const fitted = Object.keys(method.fitted ?? {});
  const meanings = (method.letters ?? []).map((letter) => `${letter} = ${DATA.verification[letter]}`);
  const others = DATA.studies.filter((other) => other !== study && other.groups.length && methodIn(other, label));
  const links = others.map((other, i) => [i ? "; " : "", cellNode([other.title, address("method", other.name, label)])]);
  return [
    html("p", { class: "trail" }, cellNode([study.title, address("study", name)]), " › ", method.name),
    html("h1", {}, swatch(method), method.name),
    method.caveat && html("p", { class: "notice" }, method.caveat),
    facts([
      ["In the data files", html("code", {}, label)],
      ["Fitted", fitted.length > 0 && `${fitted.join(", ")}. Each programme is predicted with the values fitted on the others.`],
      ["Predictions from", method.predictions],
      ["Source", method.citation],
      ["Verification", method.verification && [method.verification, html("p", { class: "note" }, meanings.join("; "))]],
      ["Stated range", method.valid],
      ["Variant of", method.id !== label && method.id],
      ["Options", method.options],
      ["Also in", links.length ? links : ""],
    ]),
    await Promise.all(study.groups.map((group) => methodInGroup(study, group, method))),
  ];
}

// The part of a line up to where it first passes `reach`.
function cut({ x, load }, reach) {
  const first = x.findIndex((value) => value > reach);
  if (first < 1) return first ? { x, load } : { x: [], load: [] };
  const share = (reach - x[first - 1]) / (x[first] - x[first - 1]);
  const last = load[first - 1] + share * (load[first] - load[first - 1]);
  return { x: [...x.slice(0, first), reach], load: [...load.slice(0, first), last] };
}

const MOST_CURVES = 6;

// As `reach` in specimen_curves.py: a plateau after yield would squeeze the rest.
function reachOf(lines) {
  const end = (line) => extent(line.x)[1];
  const ends = lines.filter((line) => line.style !== MEASURED).map(end).sort((a, b) => a - b);
  const usual = ends[Math.floor(ends.length / 2)] ?? Infinity;
  return Math.max(usual, ...lines.filter((line) => line.style === MEASURED).map((line) => Math.min(end(line), 2 * usual)));
}

function curveExplorer(study, group, points) {
  const box = (checked, ...label) => {
    const input = html("input", checked ? { type: "checkbox", checked: "" } : { type: "checkbox" });
    return { input, node: html("label", {}, input, " ", label) };
  };
  const known = points.filter((point) => point.x !== null && point.load !== null);
  const lines = [...groupedBy(known, "method")].map(([label, own]) => {
    const style = methodIn(study, label) ?? MEASURED;
    const chosen = style === MEASURED || [followed, ...group.leaders].includes(label);
    return { x: own.map((p) => p.x), load: own.map((p) => p.load), style, ...box(chosen, swatch(style), style.name) };
  });
  const whole = box(false, "show the curves to their ends");
  const [place, choices] = [html("div"), html("div", { class: "choices" }, lines.map((each) => each.node))];
  const draw = () => {
    const shown = lines.filter((each) => each.input.checked);
    for (const each of lines) each.input.disabled = !each.input.checked && shown.length >= MOST_CURVES;
    const reach = whole.input.checked || group.time_axis ? Infinity : reachOf(lines) * 1.05;
    const styles = inDistinctColours(shown.map((line) => line.style));
    for (const each of lines) each.node.querySelector(".swatch").replaceWith(swatch(styles[shown.indexOf(each)] ?? each.style));
    const drawn = shown.map((line, i) => ({ ...cut(line, reach), style: styles[i] })).reverse();
    const turned = drawn.map(({ x, load, style }) => ({ x: load, load: x, style }));
    place.replaceChildren(
      group.time_axis ? curveChart(turned, group.time_axis, group.axis) : curveChart(drawn, group.axis, DATA.loads[points[0].load_column]),
    );
  };
  choices.onchange = whole.input.onchange = draw;
  draw();
  const note = html("span", { class: "count" }, `Up to ${MOST_CURVES} curves at a time.`);
  return [place, choices, html("div", { class: "choices" }, !group.time_axis && whole.node, note)];
}

async function specimenInGroup(study, group, number) {
  const rows = (await unpacked(group.rows)).where("specimen", number);
  if (!rows.length) return [];
  const points = (await unpacked(group.curves)).where("specimen", number);
  const every = () =>
    tableOf(`Calculated and observed ${group.axis}.`, rows, [
      ["method", (row) => methodCell(study, row.method)],
      ...READING_COLUMNS,
      ["status", (row) => row.status],
      ["warning", (row) => row.warning],
    ]);
  const [byMethod, byLevel] = [groupedBy(rows, "method"), new Set(rows.map(levelOf))];
  const atLevel = (level) => (own) => fixed(own.find((row) => levelOf(row) === level)?.ratio ?? null);
  const assumptions = groupedBy(
    rows.flatMap((row) => row.assumed.split("; ").filter(Boolean).map((text) => ({ text, method: row.method }))),
    "text",
  );
  const assumers = distinct(rows.filter((row) => row.assumed).map((row) => row.method));
  const assumed = [...assumptions].map(([text, own]) => {
    const methods = distinct(own.map((row) => row.method));
    return html("li", {}, text, methods.length < assumers.length && ` (for ${methods.map((label) => methodIn(study, label).name).join("; ")})`);
  });
  return [
    html("h2", {}, cellNode([study.title, address("study", study.name)]), study.groups.length > 1 && `: ${group.name}`),
    points.length > 0 && curveExplorer(study, group, points),
    byLevel.size > 1
      ? [
          tableOf(`The ratio ${study.ratio} at each level.`, [...byMethod.values()], [
            ["method", (own) => methodCell(study, own[0].method)],
            ...[...byLevel].map((level) => [level, atLevel(level), true]),
            ["left out as", (own) => reasonsIn(own.map((row) => row.status).filter((status) => status !== "ok"))],
          ]),
          folded("Every row, with its load, status and warning", every),
        ]
      : every(),
    html("h3", {}, "What was assumed"),
    assumed.length ? html("ul", { class: "assumed" }, assumed) : html("p", {}, "Nothing was filled in."),
  ];
}

async function specimenView(...key) {
  await loadSpecimens();
  const number = numbersUpTo(SPECIMENS.length).findIndex((each) => same(keyOf(each), key));
  if (number < 0) return null;
  const given = Object.entries(SPECIMENS.row(number)).filter(([, value]) => ![null, "", "False"].includes(value));
  const values = new Map(given.map(([name, value]) => [name, typeof value === "number" ? digits(value, 6) : value]));
  const dataset = document.getElementById(address("dataset", key[0]).slice(1));
  const [file, row] = [values.get("_file"), values.get("_row")];
  const place = file && row && `${file}, row ${row}`;
  const warnings = (await part(DATA.warnings))[key[0]] ?? [];
  const own = warnings.filter((text) => place && [",", ":"].some((end) => text.includes(place + end)));
  const assumed = values.get("assumed")?.split(";") ?? [];
  const inputs = [...values]
    .filter(([name]) => !name.startsWith("_") && !["dataset", "programme", "specimen", "assumed", "excluded", "kind"].includes(name))
    .map(([name, text]) => html("div", {}, html("dt", {}, name), html("dd", {}, text, assumed.includes(name) && " (assumed)")));
  const figures = [...document.querySelectorAll("section:not(#built) figure[data-specimen]")];
  const studies = DATA.studies.filter((study) => study.datasets.includes(key[0]));
  const results = await Promise.all(studies.flatMap((study) => study.groups.map((group) => specimenInGroup(study, group, number))));
  return [
    html("p", { class: "trail" }, dataset ? cellNode([key[0], "#" + dataset.id]) : key[0], ` › ${key[1]} › ${key[2]}`),
    html("h1", {}, `Specimen ${key[2]}`),
    values.has("excluded") && html("p", { class: "notice" }, `Excluded: ${values.get("excluded")}`),
    own.map((text) => html("p", { class: "notice" }, `The audit warns: ${text}`)),
    html("dl", { class: "inputs" }, inputs),
    figures.filter((figure) => same(JSON.parse(figure.dataset.specimen), key)).map((figure) => figure.cloneNode(true)),
    results,
    dataset && [
      html("h2", {}, "Source"),
      place && html("p", {}, `This specimen stands in ${place}.`),
      dataset.querySelector(".source").cloneNode(true),
    ],
  ];
}
