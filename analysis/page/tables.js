// Tables that sort at a click on a column's title. Text only ever enters the page through textContent.
"use strict";

const ROWS_SHOWN = 200;
const collator = new Intl.Collator("en", { numeric: true });

// Orders two cells. Missing ones come last in either direction.
function compareCells(one, other, direction) {
  if (one === null || other === null) return (one === null) - (other === null);
  return direction * (typeof one === "number" ? one - other : collator.compare(one, other));
}

// Marks a title as the one sorted by, and returns 1 for ascending or -1 for descending.
function nextDirection(title) {
  const ascending = title.getAttribute("aria-sort") !== "ascending";
  for (const other of title.parentNode.children) other.removeAttribute("aria-sort");
  title.setAttribute("aria-sort", ascending ? "ascending" : "descending");
  return ascending ? 1 : -1;
}

function makeSortable(table) {
  for (const title of table.tHead.rows[0].cells) {
    const read = (row) => {
      const text = row.cells[title.cellIndex].textContent;
      if (text === "") return null;
      return title.classList.contains("number") ? Number(text.replace("≥", "")) : text;
    };
    title.addEventListener("click", () => {
      const direction = nextDirection(title);
      const body = table.tBodies[0];
      body.append(...[...body.rows].sort((one, other) => compareCells(read(one), read(other), direction)));
    });
  }
}

// Shows the first records, and sorts all of them. A column has a title, a function `read`, and if it holds numbers a
// function `format`.
function showRecords(table, columns, records, onChoose) {
  table.replaceChildren();
  const titles = table.createTHead().insertRow();
  const body = table.createTBody();
  if (records.length > ROWS_SHOWN) {
    table.createCaption().textContent = `The first ${ROWS_SHOWN} of ${records.length.toLocaleString("en")}.`;
  }
  const fill = (sorted) => {
    body.replaceChildren();
    for (const record of sorted.slice(0, ROWS_SHOWN)) {
      const row = body.insertRow();
      if (onChoose) row.addEventListener("click", () => onChoose(record));
      for (const column of columns) {
        const cell = row.insertCell();
        const value = column.read(record);
        cell.textContent = value === null ? "" : (column.format ?? String)(value);
        cell.classList.toggle("number", "format" in column);
      }
    }
  };
  for (const column of columns) {
    const title = titles.appendChild(document.createElement("th"));
    title.appendChild(document.createElement("button")).textContent = column.title;
    title.classList.toggle("number", "format" in column);
    title.addEventListener("click", () => {
      const direction = nextDirection(title);
      fill([...records].sort((one, other) => compareCells(column.read(one), column.read(other), direction)));
    });
  }
  fill(records);
}

document.querySelectorAll("table.sortable").forEach(makeSortable);
