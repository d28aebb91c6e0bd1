// Sorts the table of students by the heading that is chosen, and back again at a second choice.

const table = document.querySelector(".sortable");
const body = table.tBodies[0];
const headings = [...table.tHead.rows[0].cells];
const alphabet = new Intl.Collator(undefined, { numeric: true });

/** What a row is sorted by. An empty cell comes before every number. */
function key(row, column) {
  const text = row.cells[column].textContent.trim();
  if (column === 0) return text;
  if (text === "") return -Number.MAX_VALUE;
  return text === "yes" ? 1 : parseFloat(text);
}

function sortBy(column) {
  const isAscending = headings[column].getAttribute("aria-sort") !== "ascending";
  for (const heading of headings) heading.removeAttribute("aria-sort");
  headings[column].setAttribute("aria-sort", isAscending ? "ascending" : "descending");

  const compare = column === 0 ? alphabet.compare : (one, other) => one - other;
  const rows = [...body.rows].map((row) => ({ row, key: key(row, column) }));
  rows.sort((one, other) => (isAscending ? 1 : -1) * compare(one.key, other.key));
  // Emptying the table first is far quicker than moving each row within it.
  body.replaceChildren();
  body.append(...rows.map(({ row }) => row));
}

headings.forEach((heading, column) => heading.addEventListener("click", () => sortBy(column)));
