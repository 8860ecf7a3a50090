"use strict";
// The controls are made here, so that a page read without scripts has none that do nothing.

function numberIn(text) {
  if (text === "inf") return Infinity;
  const match = /^[-+]?(\d{1,3}(,\d{3})+|\d*\.?\d+(e[-+]?\d+)?)(?= \(|$)/.exec(text);
  return match ? Number(match[0].replaceAll(",", "")) : NaN;
}

const collator = new Intl.Collator("en", { numeric: true });

// Numbers come before words and blanks come last, in either direction.
function compare(a, b, direction) {
  const kind = (cell) => (cell.text === "" ? 2 : Number.isNaN(cell.number) ? 1 : 0);
  if (kind(a) !== kind(b)) return kind(a) - kind(b);
  return direction * (kind(a) === 0 ? a.number - b.number || 0 : collator.compare(a.text, b.text));
}

function addSorting(table, headers, rows) {
  headers.forEach((header, column) => {
    const button = document.createElement("button");
    button.setAttribute("aria-label", `Sort by ${header.textContent}`);
    header.append(button);
    button.addEventListener("click", () => {
      const direction = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headers.forEach((other) => other.removeAttribute("aria-sort"));
      header.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      const cells = rows.map((row) => {
        const text = row.cells[column].textContent;
        return { row, text, number: numberIn(text) };
      });
      cells.sort((a, b) => compare(a, b, direction));
      table.tBodies[0].replaceChildren();
      cells.forEach((cell) => table.tBodies[0].append(cell.row));
    });
  });
}

function addFilters(table, headers, rows) {
  const bar = document.createElement("div");
  const count = document.createElement("output");
  const filters = [];
  const apply = () => {
    for (const row of rows) {
      row.hidden = filters.some(({ select, column, values }) =>
        select.selectedIndex > 0 && row.cells[column].textContent !== values[select.selectedIndex - 1]);
    }
    count.textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows`;
  };
  headers.forEach((header, column) => {
    const values = [...new Set(rows.map((row) => row.cells[column].textContent))];
    if (!header.classList.contains("label") || values.length < 2) return;
    const select = document.createElement("select");
    select.name = header.textContent;
    select.add(new Option("all"));
    values.forEach((value) => select.add(new Option(value || "(blank)")));
    select.addEventListener("change", apply);
    const label = document.createElement("label");
    label.append(header.textContent, select);
    bar.append(label);
    filters.push({ select, column, values });
  });
  bar.className = "filters";
  bar.append(count);
  table.parentElement.before(bar);
  apply();
}

for (const table of document.querySelectorAll("table.results")) {
  const headers = [...table.tHead.rows[0].cells];
  const rows = [...table.tBodies[0].rows];
  if (rows.length > 1) {
    addFilters(table, headers, rows);
    addSorting(table, headers, rows);
  }
}
