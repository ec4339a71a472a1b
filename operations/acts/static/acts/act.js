// Picking an element on the plan, in a table or among the findings shows it in the other places.
(() => {
  const all = (scope, { kind, id }) =>
    document.querySelectorAll(`${scope}[data-kind="${CSS.escape(kind)}"][data-id="${CSS.escape(id)}"]`);

  document.querySelector(".act-body").addEventListener("click", ({ target }) => {
    const picked = target.closest(".plan [data-kind]") ?? target.closest(".act-pick")?.closest("[data-kind]");
    if (!picked) return;
    for (const old of document.querySelectorAll(".is-picked, .mark-selected")) {
      old.classList.remove("is-picked", "mark-selected");
    }
    const [rows, drawn] = [all("tr", picked.dataset), all(".plan ", picked.dataset)];
    for (const row of rows) row.classList.add("is-picked");
    for (const figure of drawn) figure.classList.add("mark-selected");
    if (picked.matches("tr")) drawn[0]?.closest(".plan-viewer").scrollIntoView({ block: "nearest" });
    else rows[0]?.scrollIntoView({ block: "center" });
  });
})();
