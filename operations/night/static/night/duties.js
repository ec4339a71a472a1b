// A night's duties: there is always a blank row to type in, Enter goes down, and unsaved rows are not left by chance.
(() => {
  const form = /** @type {HTMLFormElement} */ (document.getElementById("duties"));
  let unsaved = form.hasAttribute("data-unsaved");

  /** @param {Event} event */
  const rowOf = (event) => /** @type {Element} */ (event.target).closest("tr");

  form.addEventListener("input", (event) => {
    const row = rowOf(event);
    if (!row) return;
    unsaved = true;
    if (row.nextElementSibling) return;
    const blank = /** @type {HTMLElement} */ (row.cloneNode(true));
    for (const box of blank.querySelectorAll("input")) {
      if (box.getAttribute("list") !== "choices-gate") box.value = "";
    }
    row.after(blank);
  });

  form.addEventListener("keydown", (event) => {
    const next = rowOf(event)?.nextElementSibling;
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement) || event.target.type === "file") return;
    event.preventDefault();
    if (next) next.querySelector("input")?.focus();
    else event.target.closest(".duty-sources section")?.querySelector("button")?.click();
  });

  form.addEventListener("click", (event) => {
    const row = rowOf(event);
    if (!row?.nextElementSibling || !(/** @type {Element} */ (event.target).closest("[data-drop]"))) return;
    row.nextElementSibling.querySelector("input")?.focus();
    row.remove();
    unsaved = true;
  });

  form.addEventListener("submit", () => { unsaved = false; });
  addEventListener("beforeunload", (event) => { if (unsaved) event.preventDefault(); });
  /** @type {HTMLElement | null} */ (form.querySelector("td [aria-invalid]"))?.focus();
})();
