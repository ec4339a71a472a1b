// Picking a route: by its row, by the arrow keys, or by its signal on the plan.
(() => {
  const links = () => [...document.querySelectorAll("#route-list tbody th > a")];

  function pickFrom(signal) {
    const all = links();
    const form = document.getElementById("route-filter");
    if (document.getElementById("route-list").dataset.signal === signal && all.length) {
      all[(all.findIndex((link) => link.hasAttribute("aria-current")) + 1) % all.length].click();
    } else if ([...form.elements.signal.options].some((option) => option.value === signal)) {
      form.elements.signal.value = signal;
      form.elements.show.value = form.elements.over.value = "";
      form.requestSubmit();
    }
  }

  document.addEventListener("click", (event) => {
    const signal = event.target.closest('#plan [data-kind="signal"]');
    const row = event.target.closest("#route-list tr[data-route]");
    if (signal) pickFrom(signal.dataset.id);
    else if (row && !event.target.closest("a, button, input, label, summary")) {
      const link = row.querySelector("th > a");
      link.focus();
      link.click();
    }
  });

  document.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const all = step ? links() : [];
    const next = all.includes(event.target) && all[all.indexOf(event.target) + step];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.click();
  });

  // On a narrow screen the plan is above the table, and out of sight of the row that was picked.
  document.addEventListener("htmx:afterSettle", (event) => {
    const picked = event.detail.requestConfig?.elt.matches("tbody a");
    if (picked && matchMedia("(max-width: 999px)").matches) document.getElementById("plan").scrollIntoView();
  });
})();
