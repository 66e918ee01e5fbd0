// Small comforts for every page. Each page works without them.

const failure = document.getElementById("request-failed");
for (const name of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(name, () => (failure.hidden = false));
}
document.addEventListener("htmx:afterRequest", (event) => {
  if (event.detail.successful) failure.hidden = true;
});

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(event.target);
});
// The second half of a double click would send the form again, and add the same record twice.
document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (event.detail > 1 && button?.type === "submit") event.preventDefault();
});

document.addEventListener("keydown", (event) => {
  const menu = document.querySelector(".menu[open]");
  if (event.key !== "Escape" || !menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

// Refuse a file that is too large before uploading it.
document.addEventListener("change", ({ target }) => {
  if (!target.dataset.mostBytes) return;
  const tooLarge = target.files[0]?.size > Number(target.dataset.mostBytes);
  target.setCustomValidity(tooLarge ? target.dataset.tooLarge : "");
  target.reportValidity();
});

// A table that scrolls sideways must be reachable by keyboard.
const overflowWatcher = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});

// Browsers' date pickers count in the common era, so Thai pages repeat the date in the Buddhist era.
const thaiDate = new Intl.DateTimeFormat("th-TH-u-ca-buddhist", { dateStyle: "long", timeZone: "UTC" });
function echoInBuddhistEra(input) {
  const echo = Object.assign(document.createElement("div"), { className: "help" });
  const update = () => {
    const date = input.valueAsDate;
    const alreadyBuddhist = date?.getUTCFullYear() > 2400;
    echo.textContent = date && !alreadyBuddhist ? thaiDate.format(date) : "";
  };
  input.after(echo);
  input.addEventListener("input", update);
  update();
}

htmx.onLoad((root) => {
  if (root.matches(".table-wrap")) overflowWatcher.observe(root);
  for (const table of root.querySelectorAll(".table-wrap")) overflowWatcher.observe(table);
  if (document.documentElement.lang === "th") root.querySelectorAll('.field > [type="date"]').forEach(echoInBuddhistEra);
});

for (const current of document.querySelectorAll(":is(.side-links, .tabs) > [aria-current]")) {
  const strip = current.parentElement;
  strip.scrollLeft = current.offsetLeft - (strip.clientWidth - current.offsetWidth) / 2;
}
document.querySelector('.field [aria-invalid="true"]')?.focus();
