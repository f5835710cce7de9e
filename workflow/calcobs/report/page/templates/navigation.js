// One view at a time, named by the address, so that Back and bookmarks work.

const BUILT = new Map([["method", methodView], ["specimen", specimenView], ["search", searchView]]);
const MOST_KEPT_VIEWS = 30;
const sections = [...document.querySelectorAll("main > section")];
const prepared = new Map(); // for each section, the promise of its being filled

// A visit is one step of the browser's history. It keeps the view that was built for it, with its
// sorting, filters and open parts, and how far it was scrolled.
const visits = new Map();
let currentVisit = null;

function visitOfThisStep() {
  if (!history.state?.visit) history.replaceState({ visit: `${Date.now()}-${Math.random()}` }, "");
  const { visit: id, scrolled } = history.state;
  if (!visits.has(id)) visits.set(id, { id, scrolled, sideways: new Map() });
  for (const old of [...visits.values()].slice(0, -MOST_KEPT_VIEWS)) old.view = null;
  return visits.get(id);
}

function rememberPosition({ target }) {
  if (!currentVisit || history.state?.visit !== currentVisit.id) return; // the view is about to change
  currentVisit.scrolled = scrollY;
  if (target.matches?.(".scroll")) currentVisit.sideways.set(target, target.scrollLeft);
}

function addSwatches(root) {
  for (const link of root.querySelectorAll('td a[href^="#method/"]:not(.marked)')) {
    const [, study, label] = link.getAttribute("href").split("/").map(decodeURIComponent);
    link.prepend(swatch(methodIn(studyNamed(study), label)));
    link.classList.add("marked");
  }
}

function prepare(section) {
  const each = (selector, act) => [...section.querySelectorAll(selector)].map((node) => act(node));
  each(".table", enliven);
  each(".ledger td:nth-child(5)", (cell) => cell.classList.add(cell.textContent.replaceAll(" ", "_")));
  each("[data-table]", (node) => fillWhenOpened(node, () => foldedTable(node.dataset.table).then(buildTable)));
  return Promise.all([
    ...each("[data-picture]", (node) => fillLater(node, () => openingPicture(node.dataset.picture))),
    ...each("[data-specimens]", (node) => fillLater(node, () => groupSpecimens(JSON.parse(node.dataset.specimens)))),
    ...each("[data-dataset]", (node) => fillLater(node, () => datasetDetails(node.dataset.dataset))),
  ]);
}

function partsOfAddress() {
  try {
    return location.hash.slice(1).split("/").map(decodeURIComponent);
  } catch {
    return [location.hash]; // mistyped by hand
  }
}

// The view of a method, a specimen or a search, or null if the address names none.
async function builtView(kind, names) {
  const failed = (error) => [html("h1", {}, "Not at hand"), html("p", { class: "notice" }, error.message)];
  const content = await BUILT.get(kind)?.(...names).catch(failed);
  return content ? html("div", {}, content) : null;
}

function markInMenu(addresses) {
  for (const link of document.querySelectorAll("nav a")) {
    if (addresses.includes(link.getAttribute("href"))) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  }
}

function tellOfWrongAddress(isWrong) {
  const notice = document.getElementById("no-such-page");
  notice.hidden = !isWrong;
  notice.textContent = isWrong ? `Page not found: this report has nothing at ${location.hash}. These are its answers.` : "";
}

async function navigate() {
  const [asked, [kind, ...names], visit] = [location.hash, partsOfAddress(), visitOfThisStep()];
  const isFirstView = !prepared.size;
  currentVisit = null;
  const view = (visit.view ??= await builtView(kind, names));
  if (history.state?.visit !== visit.id) return; // the reader has gone on
  const target = document.getElementById(view ? "built" : address(kind, ...names).slice(1));
  const found = view || target?.id !== "built" ? target?.closest("main > section") : null;
  const section = found ?? sections[0];
  if (!prepared.has(section)) prepared.set(section, prepare(section));
  if (view) section.replaceChildren(view);
  for (const each of sections) each.hidden = each !== section;
  tellOfWrongAddress(!found && asked !== "");
  addSwatches(section);
  markInMenu(["#" + section.id, { method: address("study", names[0] ?? ""), dataset: "#datasets" }[kind]]);
  MENU_BUTTON.setAttribute("aria-expanded", false);
  document.title = `${section.querySelector("h1")?.textContent} – calcobs`;
  if (kind !== "search" || document.activeElement !== SEARCH) SEARCH.value = kind === "search" ? (names[0] ?? "") : "";

  const heading = found && target !== section ? target : null;
  if (kind !== "search" && !isFirstView) moveFocus(heading ?? MAIN);
  // A place far down is known only when all that stands above it is filled.
  if (visit.scrolled || heading) await prepared.get(section);
  if (history.state?.visit !== visit.id) return;
  if (heading && visit.scrolled === undefined) heading.scrollIntoView();
  else scrollTo(0, visit.scrolled ?? 0);
  for (const [box, left] of visit.sideways) box.scrollLeft = left;
  currentVisit = visit;
  document.body.dataset.view = asked;
}

function moveFocus(node) {
  node.tabIndex = -1;
  node.focus({ preventScroll: true });
}

// A large run's figures lie beside the page, so they are missing if it was sent alone.
function replaceMissingFigure(image) {
  const text = `This figure is missing: it is the file ${decodeURIComponent(image.getAttribute("src").slice(2))}, which a run writes beside report.html. Ask for the whole results folder.`;
  image.replaceWith(html("p", { class: "notice" }, text));
}

const MAIN = document.getElementById("main");
const MENU_BUTTON = document.getElementById("menu-button");
MENU_BUTTON.parentNode.hidden = false;
MENU_BUTTON.onclick = () => MENU_BUTTON.setAttribute("aria-expanded", MENU_BUTTON.getAttribute("aria-expanded") === "false");
document.getElementById("menu").onclick = () => MENU_BUTTON.setAttribute("aria-expanded", false);
document.querySelector(".skip").onclick = (event) => {
  event.preventDefault(); // the address names the view, and must stay
  moveFocus(MAIN);
};

addEventListener("error", ({ target }) => target instanceof HTMLImageElement && replaceMissingFigure(target), { capture: true });
for (const image of document.querySelectorAll("img[loading]")) {
  if (image.complete && !image.naturalWidth) replaceMissingFigure(image); // it failed before this script ran
}

history.scrollRestoration = "manual";
addEventListener("scroll", rememberPosition, { capture: true, passive: true });
addEventListener("click", rememberPosition, { capture: true });
addEventListener("beforeunload", () => history.replaceState({ ...history.state, scrolled: scrollY }, ""));
addEventListener("hashchange", navigate);
navigate();
