// Unsaved typing stays in this browser, by person, draft and form, until the server has taken it.
window.editorTyping = (() => {
  "use strict";
  const prefix = `typing:${document.querySelector(".editor").dataset.owner}:${location.pathname}`;
  const keyOf = (form) => `${prefix}${form.closest("[data-place]").dataset.place}#${form.dataset.keep}`;
  const fieldsOf = (form) => [...form.querySelectorAll("[name]:not([type=hidden], [type=file], button)")];
  const idOf = (field) => (field.type === "checkbox" ? `${field.name}:${field.value}` : field.name);
  const valueOf = (field) => (field.type === "checkbox" ? field.checked : field.value);
  const forms = () => document.querySelectorAll("form[data-keep]");
  const stored = (use) => { try { return use(localStorage); } catch { return null; } };

  function saved(form, field) {
    const was = form.querySelector(`[name="was.${field.name}"]`)?.value ?? "";
    return field.type === "checkbox" ? was.split(":").includes(field.value) : was;
  }

  function keep(form) {
    const typed = fieldsOf(form).filter((field) => valueOf(field) !== saved(form, field));
    const text = JSON.stringify(Object.fromEntries(typed.map((field) => [idOf(field), valueOf(field)])));
    stored((store) => (typed.length ? store.setItem(keyOf(form), text) : store.removeItem(keyOf(form))));
  }

  function restore() {
    for (const form of forms()) {
      const typed = stored((store) => JSON.parse(store.getItem(keyOf(form))));
      if (!typed) continue;
      for (const field of fieldsOf(form)) {
        const value = typed[idOf(field)];
        if (value === undefined || value === valueOf(field)) continue;
        if (field.options && ![...field.options].some((option) => option.value === value)) continue;
        field[field.type === "checkbox" ? "checked" : "value"] = value;
        document.getElementById("editor-restored").hidden = false;
        form.closest("details")?.setAttribute("open", "");
      }
      keep(form);
    }
  }

  const keys = () => stored((store) => Object.keys(store).filter((key) => key.startsWith(prefix))) ?? [];
  const forget = (form) => stored((store) => store.removeItem(keyOf(form)));
  document.addEventListener("input", ({ target }) => {
    const form = target.closest("form[data-keep]");
    if (form) keep(form);
  });
  return { keep, restore, forget, forgetShown: () => forms().forEach(forget), any: () => keys().length > 0 };
})();
