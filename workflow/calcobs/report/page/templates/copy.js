// Copying a table. Word and Excel read its HTML; any other program gets text divided by tabs.

const PLAIN_NUMBER = /^[+−-]?(0|[1-9]\d*)(\.\d+)?(e[+−-]?\d+)?$/;
const RULE = "1pt solid black";

const oneLine = (text) => text.replace(/\s+/g, " ").trim();

// What a cell says. `number` is set only if a spreadsheet should calculate with it: a mark such as 007 is text.
function contentOf(cell) {
  const text = oneLine([...cell.childNodes].filter((node) => node.nodeName !== "SMALL").map((node) => node.textContent).join(""));
  const isNumber = cell.matches("td.number") && PLAIN_NUMBER.test(text);
  return { text, detail: oneLine(cell.querySelector("small")?.textContent ?? ""), number: isNumber ? text.replaceAll("−", "-") : null };
}

function asField(cell) {
  const { text, detail, number } = contentOf(cell);
  if (number !== null) return number;
  // A spreadsheet would run such text as a formula. The CSV files guard it in the same way.
  const field = (/^[=+\-@]/.test(text) ? "'" : "") + (detail ? `${text} (${detail})` : text);
  return field.includes('"') ? `"${field.replaceAll('"', '""')}"` : field;
}

// A heading over several columns is followed by empty fields, so that each stays over its numbers.
const asTabbedText = (rows) =>
  rows.map((row) => [...row.cells].map((cell) => asField(cell) + "\t".repeat(cell.colSpan - 1)).join("\t") + "\n").join("");

// Excel takes a cell's type from mso-number-format and x:num, and LibreOffice from sdnum and sdval.
function typeOf(number) {
  if (number === null) return { format: "\\@", attributes: { sdnum: "1033;0;@" } };
  // The format shows the digits that the page shows. A general one would show 7.3e-05 as 0 in Writer.
  const [, plus, decimals = "", exponent] = /^(\+?)-?\d+(\.\d+)?(e.+)?$/.exec(number);
  const format = `${plus}0${decimals.replace(/\d/g, "0")}${exponent ? "E+00" : ""}`;
  return { format, attributes: { "x:num": Number(number), sdval: Number(number), sdnum: `1033;1033;${format}` } };
}

function copyOfCell(cell, borders) {
  const { text, detail, number } = contentOf(cell);
  const { format, attributes } = typeOf(number);
  const align = cell.colSpan > 1 ? "center" : cell.matches(".number") ? "right" : "left";
  const style = `mso-number-format:'${format}';text-align:${align};padding:1pt 4pt;${borders}`;
  const below = detail && [html("br", { style: "mso-data-placement:same-cell" }), detail];
  const span = cell.colSpan > 1 ? { colspan: cell.colSpan } : {};
  return html(cell.localName, { ...attributes, ...span, style }, number ?? text, below);
}

// With the three rules of a journal's table, its caption above it and its notes below.
function asHtml(box, rows) {
  const copyOfRow = (row) => {
    const endsPart = row === rows.at(-1) || row.matches("thead tr:last-child");
    const borders = (row === rows[0] ? `border-top:${RULE};` : "") + (endsPart ? `border-bottom:${RULE};` : "");
    return html("tr", {}, [...row.cells].map((cell) => copyOfCell(cell, borders)));
  };
  const section = (tag) => html(tag, {}, rows.filter((row) => row.parentNode.localName === tag).map(copyOfRow));
  const paragraphs = (selector) =>
    [...box.querySelectorAll(selector)].map((node) => html("p", { style: "mso-number-format:'\\@'" }, oneLine(node.textContent)));
  const table = html("table", { style: "border-collapse:collapse" }, section("thead"), section("tbody"));
  const content = html("body", {}, paragraphs(".caption"), table, paragraphs(".note"));
  return `<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head><meta charset="utf-8"></head>${content.outerHTML}</html>`;
}

const formsOf = (box, rows) => ({ "text/html": asHtml(box, rows), "text/plain": asTabbedText(rows) });

function putOnClipboard(event, forms) {
  for (const [type, text] of Object.entries(forms)) event.clipboardData.setData(type, text);
  event.preventDefault();
}

// The copy event passes the HTML on unchanged, and needs no permission. Some browsers have only the other way.
async function copyToClipboard(forms) {
  let isCopied = false;
  const put = (event) => {
    putOnClipboard(event, forms);
    event.stopImmediatePropagation();
    isCopied = true;
  };
  addEventListener("copy", put, { capture: true });
  document.execCommand("copy");
  removeEventListener("copy", put, { capture: true });
  if (isCopied) return;
  const blobs = Object.entries(forms).map(([type, text]) => [type, new Blob([text], { type })]);
  await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
}

// It copies every row that passes the filter, in the order shown.
function copyButton(box) {
  const button = html("button", { type: "button", class: "copy", title: "Copy this table for Word or Excel", "aria-live": "polite" }, "Copy");
  button.onclick = async () => {
    const rows = [...box.querySelectorAll("tr:not([hidden])")];
    try {
      await copyToClipboard(formsOf(box, rows));
      button.textContent = "Copied";
    } catch {
      button.textContent = "The browser refused. Select the table and copy it.";
    }
    setTimeout(() => (button.textContent = "Copy"), 3000);
  };
  return button;
}

// Rows selected with the mouse are copied whole. A browser would drop the cells before the first selected letter.
addEventListener("copy", (event) => {
  const selection = getSelection();
  const within = selection.rangeCount ? selection.getRangeAt(0).commonAncestorContainer : null;
  const box = within?.closest?.(".table");
  if (!box) return;
  const rows = [...box.querySelectorAll("tr:not([hidden], .later)")].filter((row) => selection.containsNode(row, true));
  if (rows.length > 1) putOnClipboard(event, formsOf(box, rows));
});
