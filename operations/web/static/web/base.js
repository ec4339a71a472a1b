// Menus, dialogs and forms, as every page has them. Runs before the body is there.
(() => {
  const openMenus = () => document.querySelectorAll("details[data-menu][open]");

  document.addEventListener("click", ({ target }) => {
    for (const menu of openMenus()) if (!menu.contains(target)) menu.open = false;
    const opener = target.closest("[data-dialog]");
    if (opener) document.getElementById(opener.dataset.dialog)?.showModal();
    target.closest("[data-close]")?.closest("dialog")?.close();
  });

  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    for (const menu of openMenus()) {
      menu.open = false;
      menu.querySelector("summary").focus();
    }
  });

  // What a phone keeps for use with no network goes at sign-out, and whenever a page opens for anyone else.
  function forgetUnless(login) {
    try {
      if (JSON.parse(localStorage.getItem("kept-orders"))?.login !== login) localStorage.removeItem("kept-orders");
    } catch {
      // Where storage is forbidden, nothing was kept.
    }
  }
  if ("login" in document.documentElement.dataset) forgetUnless(document.documentElement.dataset.login);
  document.addEventListener("submit", ({ target }) => target.matches("[data-sign-out]") && forgetUnless(""));

  // A summary that refreshes by the clock does not, in a tab that nobody is looking at.
  document.addEventListener("htmx:beforeRequest", (event) => {
    if (document.hidden && event.target.matches("[hx-trigger^=every]")) event.preventDefault();
  });

  // Firefox shows a page before its scripts have run. A form sent then waits for them, as they may check or send it.
  let early = null;
  function holdBack(event) {
    event.preventDefault();
    event.stopPropagation();
    early = event;
  }
  addEventListener("submit", holdBack, true);

  // A double click must not send a form twice. The guard lapses, in case the answer never comes.
  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (event.defaultPrevented || !form.matches("[data-once]")) return;
    if (form.hasAttribute("aria-busy")) return event.preventDefault();
    form.setAttribute("aria-busy", "true");
    setTimeout(() => form.removeAttribute("aria-busy"), 4000);
  });

  addEventListener("DOMContentLoaded", () => {
    removeEventListener("submit", holdBack, true);
    early?.target.requestSubmit(early.submitter);
    const links = document.querySelector(".top-links");
    const current = links?.querySelector("[aria-current]");
    if (current) links.scrollLeft = current.offsetLeft - (links.clientWidth - current.offsetWidth) / 2;
  });
})();
