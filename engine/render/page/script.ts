/** The page's only script: it sorts tables and opens rows. It moves what is in the page, and never writes markup. */

export const SCRIPT = `
const collator = new Intl.Collator("en", { numeric: true });

function sortBy(heading) {
  const table = heading.closest("table");
  const isNumber = heading.classList.contains("number");
  const before = heading.getAttribute("aria-sort");
  const isDescending = before === null ? isNumber : before === "ascending";
  for (const other of table.tHead.rows[0].cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", isDescending ? "descending" : "ascending");
  const rows = [...table.tBodies].map((body) => {
    const cell = body.rows[0].cells[heading.cellIndex];
    const key = isNumber ? parseFloat(cell.dataset.order ?? cell.textContent.replaceAll(",", "")) : cell.textContent;
    return { body, key, isEmpty: isNumber ? Number.isNaN(key) : key === "" };
  });
  const compare = (a, b) => (isNumber ? a - b : collator.compare(a, b)) * (isDescending ? -1 : 1);
  rows.sort((a, b) => a.isEmpty - b.isEmpty || (a.isEmpty ? 0 : compare(a.key, b.key)));
  for (const { body } of rows) table.append(body);
}

function setOpen(body, isOpen) {
  const detail = body.rows[1];
  if (detail === undefined) return;
  detail.hidden = !isOpen;
  body.querySelector(".opener button").setAttribute("aria-expanded", isOpen);
}

document.addEventListener("click", ({ target }) => {
  const heading = target.closest("table.sortable > thead th");
  const row = target.closest("table.sortable > tbody > tr:first-child");
  const all = target.closest("button[data-open]");
  if (heading) sortBy(heading);
  else if (row) setOpen(row.parentNode, row.nextElementSibling?.hidden);
  else if (all) {
    for (const body of all.closest("section").querySelector("table.sortable").tBodies) {
      setOpen(body, all.dataset.open === "true");
    }
  }
});
`;
