"use strict";

const filter = document.getElementById("filter");
const failing = document.getElementById("failing");
const groups = Array.from(document.querySelectorAll("#grid tbody"), (body) => {
  const [heading, ...rows] = body.rows;
  const textOf = (row) => `${heading.textContent} ${row.cells[0].textContent}`.toLowerCase();
  return { body, rows: rows.map((row) => ({ row, text: textOf(row) })) };
});

function applyFilter() {
  const words = filter.value.toLowerCase().split(/\s+/);
  for (const { body, rows } of groups) {
    for (const { row, text } of rows) {
      const wanted = !failing.checked || row.classList.contains("failing");
      row.hidden = !(wanted && words.every((word) => text.includes(word)));
    }
    body.hidden = rows.every(({ row }) => row.hidden);
  }
  const all = groups.flatMap((group) => group.rows);
  document.getElementById("shown").textContent = `${all.filter(({ row }) => !row.hidden).length} of ${all.length} shown`;
}

filter.addEventListener("input", applyFilter);
failing.addEventListener("change", applyFilter);
applyFilter();
