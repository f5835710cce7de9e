// Light SVG charts: a method's ratios, and a specimen's curves.

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// Matplotlib's markers, by the same letters, so that the page matches the figures.
const SHAPES = {
  o: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z",
  s: "M-3.5-3.5h7v7h-7z",
  "^": "M0-4.5L4.5 4h-9z",
  v: "M0 4.5L4.5-4h-9z",
  "<": "M-4.5 0L4-4.5v9z",
  D: "M0-5L5 0L0 5L-5 0z",
  P: "M-1.5-4.5h3v3h3v3h-3v3h-3v-3h-3v-3h3z",
  X: "M0-2l2.3-2.3l2 2L2 0l2.3 2.3l-2 2L0 2l-2.3 2.3l-2-2L-2 0l-2.3-2.3l2-2z",
};
const MEASURED = { name: "measured", colour: "#000000", marker: "o", filled: true };

function marker({ colour, marker, filled }, x, y, size = 1) {
  const place = `translate(${x.toFixed(1)} ${y.toFixed(1)}) scale(${size})`;
  const face = filled ? colour : "white";
  return svg("path", { d: SHAPES[marker], transform: place, fill: face, stroke: colour });
}

const swatch = (style) =>
  svg("svg", { class: "swatch", viewBox: "-6 -6 12 12", "aria-hidden": true }, marker(style, 0, 0));

function digits(value, count = 4) {
  return value === null ? "" : String(Number(value.toPrecision(count))).replace(/^-/, "−");
}

function extent(values) {
  return values.reduce(([a, b], value) => [Math.min(a, value), Math.max(b, value)], [Infinity, -Infinity]);
}

function linearAxis(values, name) {
  let [low, high] = extent(values);
  const pad = 0.04 * (high - low || Math.abs(high) || 1);
  [low, high] = [low === 0 ? 0 : low - pad, high + pad];
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = power * [1, 2, 5, 10].find((each) => (high - low) / (each * power) <= 6.01);
  const ticks = [];
  for (let i = Math.ceil(low / step); i * step <= high; i++) ticks.push(i * step);
  return { name, ticks, low, high, share: (value) => (value - low) / (high - low) };
}

// Logarithmic if the values are positive and span more than a factor of 20.
function spreadAxis(values) {
  const [least, most] = extent(values);
  if (least <= 0 || most < 20 * least) return linearAxis([0, least, most]);
  const [low, high] = [least / 1.25, most * 1.25];
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power++) {
    ticks.push(...(high > 300 * low ? [1] : [1, 3]).map((step) => step * 10 ** power));
  }
  const share = (value) => Math.log(value / low) / Math.log(high / low);
  return { ticks: ticks.filter((tick) => low <= tick && tick <= high), low, high, share };
}

// Logarithmic where it can be, so that half and double lie equally far from 1.
function ratioAxis(values, name) {
  const [least, most] = extent([...values, 0.85, 1.15]);
  if (least <= 0) return linearAxis([least, most], name);
  const [low, high] = [Math.log(least / 1.06), Math.log(most * 1.06)];
  const share = (value) => (Math.log(value) - low) / (high - low);
  const ticks = [];
  for (const tick of [1, 0.5, 2, 0.2, 5, 0.1, 10, 0.01, 100, 0.8, 1.25, 1.5, 0.3, 3, 0.6, 0.9, 1.1]) {
    const at = share(tick);
    if (at >= 0 && at <= 1 && ticks.every((t) => Math.abs(share(t) - at) > 0.08)) ticks.push(tick);
  }
  return { name, ticks, share };
}

// `draw(x, y)` gets the functions from values to the picture's units, and returns the marks.
function chart(across, up, draw, width = Math.max(300, Math.min(680, innerWidth - 32)), height = 340) {
  const [left, right, top, bottom] = [58, 14, 10, 42];
  const x = (value) => left + across.share(value) * (width - left - right);
  const y = (value) => height - bottom - up.share(value) * (height - top - bottom);
  const rule = (x1, y1, x2, y2) => svg("line", { class: "grid", x1, y1, x2, y2 });
  const text = (attributes, words) => svg("text", { "text-anchor": "middle", ...attributes }, words);
  return svg(
    "svg",
    { class: "chart", role: "img", viewBox: `0 0 ${width} ${height}`, width, "aria-label": `${up.name} against ${across.name}` },
    across.ticks.map((tick) => [
      rule(x(tick), top, x(tick), height - bottom),
      text({ x: x(tick), y: height - bottom + 16 }, digits(tick)),
    ]),
    up.ticks.map((tick) => [
      rule(left, y(tick), width - right, y(tick)),
      text({ x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, digits(tick)),
    ]),
    svg("path", { class: "frame", d: `M${left} ${top}V${height - bottom}H${width - right}` }),
    text({ x: (left + width) / 2, y: height - 6 }, across.name),
    text({ transform: `translate(12 ${(height - bottom) / 2}) rotate(-90)` }, up.name),
    draw(x, y, `M${left} ${y(1)}H${width - right}`),
  );
}

const linkedPoint = ({ link, title }, mark) =>
  svg("a", { href: link, class: "point", tabindex: -1 }, svg("title", {}, title), mark);

// Each point is {x, ratio, link, title}.
function ratioChart(points, name, ratioName, style) {
  const across = linearAxis(points.map((point) => point.x), name);
  const up = ratioAxis(points.map((point) => point.ratio), ratioName);
  return chart(across, up, (x, y, one) => [
    svg("path", { class: "frame", d: one }),
    points.map((point) => linkedPoint(point, marker(style, x(point.x), y(point.ratio)))),
  ]);
}

// Each point is {observed, calculated, link, title}. `slopes` are those of the two dashed lines.
function agreementChart(points, quantity, slopes, style) {
  // A wild result must not set the scale, so it is drawn at the frame.
  const near = (point) => Math.min(Math.max(point.calculated, point.observed / 4), 4 * point.observed);
  const axis = spreadAxis(points.flatMap((point) => [point.observed, near(point)]));
  const within = (value) => Math.min(Math.max(value, axis.low), axis.high);
  const size = points.length > 150 ? 0.55 : 0.8;
  const draw = (x, y) => [
    [1, ...slopes].map((slope) => {
      const ends = [axis.low / Math.min(slope, 1), axis.high / Math.max(slope, 1)];
      const line = ends.map((value) => `${x(value)},${y(slope * value)}`).join("L");
      return svg("path", { class: slope === 1 ? "frame" : "frame dashed", d: `M${line}` });
    }),
    points.map((point) => linkedPoint(point, marker(style, x(point.observed), y(within(point.calculated)), size))),
  ];
  return chart({ ...axis, name: `observed ${quantity}` }, { ...axis, name: `calculated ${quantity}` }, draw, 340, 320);
}

// Methods share nine colours, so the curves of one chart take others where theirs would repeat.
function inDistinctColours(styles) {
  const spare = DATA.colours.filter((colour) => !styles.some((style) => style.colour === colour));
  const repeats = (style, i) => styles.slice(0, i).some((other) => other.colour === style.colour);
  return styles.map((style, i) => (repeats(style, i) ? { ...style, colour: spare.shift() } : style));
}

// Each curve is {x, load, style}.
function curveChart(curves, quantity, load) {
  const across = linearAxis([0, ...curves.flatMap((curve) => curve.x)], quantity);
  const up = linearAxis([0, ...curves.flatMap((curve) => curve.load)], load);
  return chart(across, up, (x, y) =>
    curves.map((curve, turn) => {
      const points = curve.x.map((value, i) => [x(value), y(curve.load[i])]);
      const measured = curve.style === MEASURED;
      const every = measured ? 1 : Math.ceil(points.length / 6);
      return svg(
        "g",
        { class: measured ? "measured" : "calculated" },
        svg("polyline", { points: points.map((p) => p.map((v) => v.toFixed(1))).join(" "), stroke: curve.style.colour }),
        points
          .filter((_, i) => (i + 2 * turn) % every === 0)
          .map((point) => marker(curve.style, ...point, measured ? 0.5 : 0.9)),
      );
    }),
  );
}
