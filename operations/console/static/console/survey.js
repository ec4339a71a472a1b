// The survey's sheet. It is sent as one value, since a large yard has more fields than a form may carry.
import { fillFromFleet } from "./fleet.js";

const form = document.getElementById("survey");
const [answer, usualLength, usualSecuring, noAnswer] =
  ["survey-answer", "usual-length", "usual-securing", "no-answer"].map((id) => document.getElementById(id));
const all = (selector, within = form) => [...within.querySelectorAll(selector)];
const field = (part, name) => part.querySelector(`[data-field=${name}]`);
const valuesOf = (part) => Object.fromEntries(all("[data-field]", part).map((one) => [one.dataset.field, one.value.trim()]));
// Fields that hold the usual value only because nobody has given them another.
const following = new WeakSet();
let unsaved = false, sending = false;

function review() {
  for (const line of all("[data-point]")) {
    const { position, lock } = valuesOf(line);
    const normal = position === line.dataset.normal && lock === line.dataset.lock;
    line.classList.toggle("is-exception", !normal && (position !== "unknown" || unsaved));
  }
  for (const stock of all(".survey-stock")) {
    const named = Boolean(field(stock, "stock").value.trim());
    stock.classList.toggle("is-empty", !named);
    for (const [name, usual] of [["length_m", usualLength], ["secured", usualSecuring]]) {
      const one = field(stock, name);
      one.required = named;
      if (named && one !== document.activeElement && (!one.value || following.has(one))) {
        one.value = usual.value;
        following.add(one);
      }
    }
  }
}

function sheet(button) {
  const row = (line) => all(".survey-stock", line).map(valuesOf).filter(({ stock }) => stock);
  return {
    points: Object.fromEntries(all("[data-point]").map((line) => [line.dataset.point, { was: line.dataset.was, ...valuesOf(line) }])),
    tracks: Object.fromEntries(all("[data-road]").map((line) => [line.dataset.road, { was: line.dataset.was, row: row(line) }])),
    power: Object.fromEntries(
      all("[data-section]").map((line) => [line.dataset.section, { was: line.dataset.was, ...valuesOf(line) }]),
    ),
    keep: button?.name === "keep" ? button.value : "",
    correction: Boolean(form.querySelector("#correction:checked")),
    settled: answer.querySelector("[data-settled]")?.dataset.settled ?? "",
  };
}

form.addEventListener("input", ({ target }) => {
  following.delete(target);
  // Another number is another train, and must not pass for a diesel because the last one was.
  if (target.dataset.field === "stock") {
    const stock = target.closest(".survey-stock"), known = fillFromFleet(target, field(stock, "length_m"));
    if (known) following.delete(field(stock, "length_m"));
    if (field(stock, "collectors")) field(stock, "collectors").value = known ?? "";
  }
  unsaved = true;
  review();
});

form.addEventListener("click", ({ target }) => {
  if (target.id === "all-normal") {
    for (const line of all("[data-point]").filter((one) => one.dataset.normal)) {
      field(line, "position").value = line.dataset.normal;
      field(line, "lock").value = line.dataset.lock;
    }
    unsaved = true;
  } else if (target.id === "all-live") {
    for (const line of all("[data-section]")) field(line, "state").value = "on";
    unsaved = true;
  } else if (target.matches("[data-add]")) {
    const last = all(".survey-stock", target.parentNode).at(-1), added = last.cloneNode(true);
    all("[data-field]", added).forEach((one) => { one.value = ""; });
    added.querySelector(".is-doubted")?.remove();
    last.after(added);
    field(added, "stock").focus();
  }
  review();
});

form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input")) return;
  event.preventDefault();
  const stops = all("#usual-securing, [data-field=stock], #record-survey").filter((one) => !one.closest("details:not([open])"));
  stops.find((one) => event.target.compareDocumentPosition(one) & Node.DOCUMENT_POSITION_FOLLOWING)?.focus();
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (sending) return;
  sending = noAnswer.hidden = true;
  const values = { sheet: JSON.stringify(sheet(event.submitter)) };
  await htmx.ajax("POST", form.action, { source: form, target: answer, values }).catch(() => {});
  sending = false;
});

form.addEventListener("htmx:beforeOnLoad", ({ detail }) => { unsaved &&= !detail.xhr.getResponseHeader("HX-Redirect"); });
form.addEventListener("htmx:afterRequest", ({ detail }) => { noAnswer.hidden = detail.xhr.status === 200; });
window.addEventListener("beforeunload", (event) => { if (unsaved) event.preventDefault(); });
review();
