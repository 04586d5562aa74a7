"use strict";

const filter = document.getElementById("filter");
const failing = document.getElementById("failing");
const rows = Array.from(document.querySelectorAll("tbody tr"), (row) => ({
  row,
  text: row.cells[0].textContent.toLowerCase(),
}));

function applyFilter() {
  const words = filter.value.toLowerCase().split(/\s+/);
  let shown = 0;
  for (const { row, text } of rows) {
    const wanted = !failing.checked || row.classList.contains("failing");
    row.hidden = !(wanted && words.every((word) => text.includes(word)));
    shown += row.hidden ? 0 : 1;
  }
  document.getElementById("shown").textContent = `${shown} of ${rows.length} shown`;
}

filter.addEventListener("input", applyFilter);
failing.addEventListener("change", applyFilter);
applyFilter();
