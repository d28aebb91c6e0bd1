// Sorts the table of students by the heading that is chosen, and back again at a second choice.

const table = document.querySelector(".sortable");
const body = table.tBodies[0];
const headings = [...table.tHead.rows[0].cells];
const alphabet = new Intl.Collator(undefined, { numeric: true });

/** What a row is sorted by. An empty cell comes before every number. */
function key(row, column) {
  const text = row.cells[column]?.textContent.trim() ?? "";
  if (column === 0) return text;
  const number = text === "yes" ? 1 : parseFloat(text);
  return Number.isNaN(number) ? -Number.MAX_VALUE : number;
}

function sortBy({ column, isAscending }) {
  for (const heading of headings) heading.removeAttribute("aria-sort");
  headings[column].setAttribute("aria-sort", isAscending ? "ascending" : "descending");

  const compare = column === 0 ? alphabet.compare : (one, other) => one - other;
  const rows = [...body.rows].map((row) => ({ row, key: key(row, column) }));
  rows.sort((one, other) => (isAscending ? 1 : -1) * compare(one.key, other.key));
  // Emptying the table first is far quicker than moving each row within it.
  body.replaceChildren();
  body.append(...rows.map(({ row }) => row));
}

function choose(column) {
  const isAscending = headings[column].getAttribute("aria-sort") !== "ascending";
  // The browser keeps this with the page, so Back and Reload find the table as it was left.
  history.replaceState({ column, isAscending }, "");
  sortBy(history.state);
}

headings.forEach((heading, column) => heading.addEventListener("click", () => choose(column)));
sortBy(history.state?.column < headings.length ? history.state : { column: 0, isAscending: true });
