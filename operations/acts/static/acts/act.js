// Picking an element on the plan, in a table or among the findings shows it in the other places.
(() => {
  const all = (part, scope, { kind, id }) =>
    part.querySelectorAll(`${scope}[data-kind="${CSS.escape(kind)}"][data-id="${CSS.escape(id)}"]`);

  document.querySelector("main").addEventListener("click", ({ target }) => {
    const picked = target.closest(".plan [data-kind]") ?? target.closest(".act-pick")?.closest("[data-kind]");
    if (!picked) return;
    for (const old of document.querySelectorAll(".is-picked, .mark-selected")) {
      old.classList.remove("is-picked", "mark-selected");
    }
    const part = picked.closest(".act-body, .act-difference");
    const [rows, drawn] = [all(part, ":is(tr, .act-change)", picked.dataset), all(part, ".plan ", picked.dataset)];
    for (const row of rows) row.classList.add("is-picked");
    for (const figure of drawn) figure.classList.add("mark-selected");
    if (picked.matches("tr, .act-change")) drawn[0]?.closest(".plan-viewer").scrollIntoView({ block: "nearest" });
    else rows[0]?.scrollIntoView({ block: "center" });
  });
})();
