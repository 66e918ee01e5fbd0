// Spreadsheet manners for the entry grid: arrow keys, Enter, and pasting a block of cells.

const grid = document.getElementById("grid");
const body = grid.querySelector("tbody");
const refusal = document.getElementById("paste-refused");
const mostLines = Number(grid.dataset.mostLines);
let unsaved = "unsaved" in grid.dataset;

const lines = () => [...body.querySelectorAll(".line")];
const cellsOf = (line) => [...line.querySelectorAll('[type="text"]')];

function placeOf(cell) {
  const line = cell.closest(".line");
  return [lines().indexOf(line), cellsOf(line).indexOf(cell)];
}

// A saved value keeps the unit in which it was entered.
function applyUnits(line) {
  for (const select of grid.querySelectorAll("thead select")) {
    const unit = line.querySelector(`[name="cell.${select.name}"]`);
    if (line.matches(".saved") && unit.previousElementSibling.defaultValue) continue;
    unit.value = select.value;
    unit.nextElementSibling.textContent = select.selectedOptions[0].text;
  }
}

// A new line continues the series of the one above it.
function addLine() {
  const line = lines().at(-1).cloneNode(true);
  line.className = "line";
  line.querySelector('[name="revision"]').value = "";
  for (const cell of cellsOf(line)) {
    if (!cell.hasAttribute("list") || cell.name === "cell.substitution") cell.value = cell.defaultValue = "";
    cell.removeAttribute("aria-invalid");
    cell.removeAttribute("aria-describedby");
    cell.classList.remove("changed");
  }
  applyUnits(line);
  return body.appendChild(line);
}

function moveTo(row, column) {
  const line = lines()[row];
  const cell = line && cellsOf(line)[column];
  cell?.focus();
  cell?.select();
}

function noteChange(cell) {
  cell.classList.toggle("changed", cell.value !== cell.defaultValue);
  unsaved = true;
}

// Excel puts quotes round a cell that holds a tab or a line break.
function parseBlock(text) {
  const rows = [[]];
  const cells = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n)/gy;
  for (const [, quoted, plain, end] of text.replace(/\r\n?/g, "\n").replace(/\n*$/, "\n").matchAll(cells)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"').replace(/\s+/g, " ") ?? plain).trim());
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

body.addEventListener("keydown", (event) => {
  const cell = event.target;
  if (event.isComposing || event.altKey) return;
  const [row, column] = placeOf(cell);
  const whole = cell.selectionStart === 0 && cell.selectionEnd === cell.value.length;
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) grid.requestSubmit();
  else if (event.key === "ArrowUp" || (event.key === "Enter" && event.shiftKey)) moveTo(row - 1, column);
  else if (event.key === "ArrowDown") moveTo(row + 1, column);
  else if (event.key === "Enter") {
    if (row + 1 === lines().length && row + 1 < mostLines) addLine();
    moveTo(row + 1, column);
  } else if (event.key === "ArrowLeft" && (whole || cell.selectionEnd === 0)) moveTo(row, column - 1);
  else if (event.key === "ArrowRight" && (whole || cell.selectionStart === cell.value.length)) moveTo(row, column + 1);
  else if (event.key === "Escape") {
    cell.value = cell.defaultValue;
    noteChange(cell);
  } else return;
  event.preventDefault();
});

body.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  let block = parseBlock(text);
  const [row, column] = placeOf(event.target);
  const room = cellsOf(lines()[0]).length - column;
  // Monthly sheets often run across; such a row goes down the column.
  const runsAcross = block.length === 1 && block[0].length > room && block[0].every((each) => /^[-\p{Nd}.,\s]*$/u.test(each));
  if (runsAcross) block = block[0].map((each) => [each]);
  refusal.hidden = row + block.length <= mostLines && block.every((cells) => cells.length <= room);
  if (!refusal.hidden) return refusal.scrollIntoView({ block: "nearest" });
  block.forEach((texts, down) => {
    const cells = cellsOf(lines()[row + down] ?? addLine());
    texts.forEach((each, across) => {
      cells[column + across].value = each;
      noteChange(cells[column + across]);
    });
  });
});

body.addEventListener("input", (event) => noteChange(event.target));
grid.querySelector("thead").addEventListener("change", () => lines().forEach(applyUnits));
document.getElementById("add-line").addEventListener("click", () => cellsOf(addLine())[0].focus());
grid.addEventListener("submit", () => (unsaved = false));
window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
body.querySelector('[aria-invalid="true"]')?.focus();
