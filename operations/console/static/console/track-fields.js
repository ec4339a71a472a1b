// Fewer taps for a gloved thumb: the next field comes by itself, and the keypad turns to letters on request.
(() => {
  "use strict";

  const panel = document.getElementById("track-panel");
  const names = (form) => [...form.querySelectorAll("input[type=text]")];
  let lastField = null;

  panel.addEventListener("focusin", ({ target }) => {
    if (target.matches("input[type=text]")) lastField = target;
  });

  panel.addEventListener("click", (event) => {
    const { target } = event;
    if (target.matches("[data-letters]")) return switchKeypad(target);
    // Arrow keys click radio buttons too, with no pointer behind it.
    const row = event.detail > 0 && target.matches("[type=radio]") && target.closest("[data-row]");
    const empty = row && names(target.form).find((field) => !field.value);
    if (empty) empty.focus();
  });

  // Enter moves on, so that a half-filled form is never sent by the keypad.
  panel.addEventListener("keydown", (event) => {
    const field = event.target;
    if (event.key !== "Enter" || !field.matches("input[type=text]")) return;
    event.preventDefault();
    const fields = [...field.form.querySelectorAll("input:not([type=hidden])")];
    fields[fields.indexOf(field) + 1]?.focus();
  });

  function switchKeypad(button) {
    const letters = button.getAttribute("aria-pressed") !== "true";
    const fields = names(button.form);
    button.setAttribute("aria-pressed", letters);
    for (const field of fields) field.inputMode = letters ? "text" : "numeric";
    const field = fields.includes(lastField) ? lastField : fields[0];
    field?.blur();
    field?.focus();
  }
})();
