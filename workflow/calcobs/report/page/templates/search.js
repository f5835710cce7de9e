// One search for all the run's specimens, by mark, programme, dataset or tag.

const MOST_FOUND = 500;

// Marks are written in many ways, so "b1" finds "B-1" too.
const bare = (text) => searchable(text).replace(/[^\p{L}\d]/gu, "");

const searchIndex = remembered(async () => {
  await loadSpecimens();
  const titleOf = remembered((name) => document.getElementById(address("dataset", name).slice(1))?.querySelector("h1").textContent ?? "");
  return numbersUpTo(SPECIMENS.length).map((specimen) => {
    const [dataset, programme, mark] = keyOf(specimen);
    const words = [mark, programme, dataset, SPECIMENS.cell("tags", specimen) ?? ""].join(" ");
    return { specimen, mark: bare(mark), words: searchable(words), title: searchable(titleOf(dataset)) };
  });
});

// Those that have every word of the query. A specimen whose mark was typed comes first.
async function specimensMatching(query) {
  const words = wordsOf(query).map((word) => ({ word, mark: bare(word) }));
  const whole = bare(query);
  // A dataset's title may count its tests or list their marks, so only a year or a plain word is sought there.
  const isInTitle = (item, word) => /^(\D+|(19|20)\d\d)$/.test(word) && item.title.includes(word);
  const has = (item, { word, mark }) => item.words.includes(word) || isInTitle(item, word) || (mark && item.mark.includes(mark));
  const closeness = (item) => {
    if (item.mark === whole) return 3;
    if (words.some(({ mark }) => item.mark === mark)) return 2;
    return words.some(({ mark }) => mark && item.mark.startsWith(mark)) ? 1 : 0;
  };
  const found = (await searchIndex()).filter((item) => words.every((word) => has(item, word)));
  return found.sort((a, b) => closeness(b) - closeness(a));
}

async function searchView(query = "") {
  const found = await specimensMatching(query);
  const text = (column) => [column, (item) => SPECIMENS.cell(column, item.specimen) ?? ""];
  const columns = [...SPECIMEN_COLUMNS, ...["dataset", "kind", "tags"].map(text)];
  const first = found.length > MOST_FOUND ? ` The first ${MOST_FOUND} are listed: add a word to narrow the search.` : "";
  const summary = found.length
    ? `Found ${found.length} of the run's ${SPECIMENS.length} specimens.${first}`
    : "No specimen has that in its mark, programme, dataset or tags.";
  return [
    html("h1", {}, query.trim() ? `Specimens that match “${query}”` : "All specimens"),
    html("p", { role: "status" }, summary),
    found.length > 0 && tableOf("", found.slice(0, MOST_FOUND), columns),
  ];
}

const SEARCH = document.getElementById("search");

// The letters of one search are one step of the history.
function showSearch() {
  const wanted = address("search", SEARCH.value);
  if (location.hash.startsWith("#search/")) location.replace(wanted);
  else location.assign(wanted);
}

SEARCH.oninput = showSearch;
SEARCH.form.onsubmit = async (event) => {
  event.preventDefault();
  const found = await specimensMatching(SEARCH.value);
  const exact = found.filter((item) => item.mark === bare(SEARCH.value));
  if (found.length === 1 || exact.length === 1) location.assign(specimenCell(found[0].specimen)[1]);
  else showSearch();
};
