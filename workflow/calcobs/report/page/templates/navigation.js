// One view at a time, named by the address, so that Back and bookmarks work.

const BUILT = new Map([["method", methodView], ["specimen", specimenView]]);
const sections = [...document.querySelectorAll("main > section")];
const prepared = new Set();

function addSwatches(root) {
  for (const link of root.querySelectorAll('td a[href^="#method/"]:not(.marked)')) {
    const [, study, label] = link.getAttribute("href").split("/").map(decodeURIComponent);
    link.prepend(swatch(methodIn(studyNamed(study), label)));
    link.classList.add("marked");
  }
}

function prepare(section) {
  const each = (selector, act) => section.querySelectorAll(selector).forEach(act);
  each(".table", enliven);
  each(".ledger td:nth-child(5)", (cell) => cell.classList.add(cell.textContent.replaceAll(" ", "_")));
  each("[data-table]", (node) => fillWhenOpened(node, () => foldedTable(node.dataset.table).then(buildTable)));
  each("[data-specimens]", (node) => fillLater(node, () => groupSpecimens(JSON.parse(node.dataset.specimens))));
  each("[data-dataset]", (node) => fillLater(node, () => datasetDetails(node.dataset.dataset)));
  prepared.add(section);
}

function partsOfAddress() {
  try {
    return location.hash.slice(1).split("/").map(decodeURIComponent);
  } catch {
    return [""]; // mistyped by hand
  }
}

async function navigate() {
  const [asked, [kind, ...names]] = [location.hash, partsOfAddress()];
  const failed = (error) => [html("h1", {}, "Not at hand"), html("p", { class: "notice" }, error.message)];
  const built = BUILT.has(kind) && (await BUILT.get(kind)(...names).catch(failed));
  if (location.hash !== asked) return; // the reader has gone on
  const wanted = built ? "built" : address(kind, ...names).slice(1);
  const section = document.getElementById(wanted)?.closest("main > section") ?? sections[0];
  if (built) {
    section.replaceChildren();
    fill(section, {}, built);
  } else if (!prepared.has(section)) prepare(section);
  for (const each of sections) each.hidden = each !== section;
  addSwatches(section);

  const parents = { method: address("study", names[0] ?? ""), dataset: "#datasets" };
  for (const link of document.querySelectorAll("nav a")) {
    const current = ["#" + section.id, parents[kind]].includes(link.getAttribute("href"));
    if (current) link.setAttribute("aria-current", "page");
    else link.removeAttribute("aria-current");
  }
  document.title = `${section.querySelector("h1")?.textContent} – calcobs`;
  document.body.dataset.view = asked;
  scrollTo(0, history.state?.scrolled ?? 0);
}

// Back returns to the row that was clicked.
history.scrollRestoration = "manual";
addEventListener("click", (event) => {
  if (event.target.closest('a[href^="#"]')) history.replaceState({ scrolled: scrollY }, "");
});
addEventListener("hashchange", navigate);
navigate();
