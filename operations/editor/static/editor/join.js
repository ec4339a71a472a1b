// Rings on the plan's free ends. The first one picked waits, and the second sends the form.
(() => {
  "use strict";
  const rings = () => document.querySelectorAll(".editor-end");
  const choices = () => [...document.forms.namedItem("editor-join")?.querySelectorAll("select") ?? []].slice(0, 2);

  function mark() {
    const picked = choices().map((choice) => choice.value);
    for (const ring of rings()) {
      ring.setAttribute("aria-pressed", String(picked.includes(ring.getAttribute("data-end") ?? "")));
    }
  }

  /** @param {Element} parent @param {string} tag @param {Record<string, unknown>} attributes */
  function add(parent, tag, attributes, words = "") {
    const element = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    element.textContent = words;
    return element;
  }

  function show() {
    for (const ring of rings()) ring.remove();
    const plan = document.querySelector("#plan > svg"), form = document.forms.namedItem("editor-join");
    if (!plan || !form) return;
    for (const { dataset, textContent } of form.querySelectorAll("li")) {
      const ring = add(plan, "g", {
        class: "editor-end", role: "button", tabindex: 0, "aria-label": textContent, "data-end": dataset.end,
        transform: `translate(${dataset.at})`,
      });
      add(ring, "title", {}, textContent ?? "");
      add(ring, "path", { d: `M0 0L${dataset.home}` });
      add(ring, "circle", { r: 10 });
      add(ring, "text", {}, dataset.sign);
    }
    form.addEventListener("change", mark);
    mark();
  }

  /** @param {Event} event */
  function pick(event) {
    const end = event.target instanceof Element && event.target.closest(".editor-end")?.getAttribute("data-end");
    const [one, other] = choices();
    if (!end || !one || !other) return;
    event.preventDefault();
    const isSecond = one.value && one.value !== end;
    if (isSecond) other.value = end;
    else one.value = one.value ? "" : end;
    mark();
    if (isSecond) other.form?.requestSubmit();
  }

  document.addEventListener("click", pick);
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" || event.key === " ") pick(event);
  });
  document.addEventListener("editor:shown", show);
  show();
})();
