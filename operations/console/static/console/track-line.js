// A repeat in one line. The server reads it into the form's fields, and the person checks and sends those.
const PAUSE_MS = 450;
const PATIENCE_MS = 6000;
let timer = 0;

/** @param {EventTarget | null} target */
const isLine = (target) => target instanceof HTMLTextAreaElement && target.matches(".one-line textarea");

/** @param {HTMLTextAreaElement} line */
const fieldsOf = (line) => [...(line.form?.querySelectorAll("input") ?? [])].filter(({ type }) => type !== "hidden");

/** @param {HTMLTextAreaElement} line @param {string} outcome */
function say(line, outcome) {
  for (const note of line.parentElement?.querySelectorAll("[data-read]") ?? []) {
    note.toggleAttribute("hidden", note.getAttribute("data-read") !== outcome);
  }
}

/** @param {HTMLInputElement[]} fields @param {Record<string, string>} values */
function fill(fields, values) {
  if (Object.keys(values).some((name) => !fields.some((field) => field.name === name))) return "more";
  // What the person has put in meanwhile stays.
  const open = fields.filter((field) => field.validity.valueMissing && values[field.name]);
  for (const field of open) {
    if (field.type === "radio") field.checked = field.value === values[field.name];
    else field.value = values[field.name];
  }
  return fields.some((field) => field.validity.valueMissing) ? "some" : "all";
}

/** @param {HTMLTextAreaElement} line */
async function read(line) {
  const said = line.value;
  if (!said.trim()) return;
  const address = `${line.parentElement?.dataset.reader}&line=${encodeURIComponent(said)}`;
  const answer = await fetch(address, { redirect: "error", signal: AbortSignal.timeout(PATIENCE_MS) })
    .then((response) => response.json())
    .catch(() => ({}));
  if (line.value === said) say(line, answer.fields ? fill(fieldsOf(line), answer.fields) : "failed");
}

// The fields are emptied at once, so that the reading of half a line can never be sent.
document.addEventListener("input", ({ target }) => {
  if (!isLine(target)) return;
  const line = /** @type {HTMLTextAreaElement} */ (target);
  for (const field of fieldsOf(line)) {
    if (field.type === "radio") field.checked = false;
    else field.value = "";
  }
  say(line, "");
  clearTimeout(timer);
  timer = setTimeout(() => read(line), PAUSE_MS);
});

// Enter puts the keyboard away, which hides the fields. It sends nothing.
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !isLine(event.target)) return;
  event.preventDefault();
  /** @type {HTMLElement} */ (event.target).blur();
});
