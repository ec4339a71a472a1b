// Browsers offer the clipboard only over HTTPS or on localhost. Elsewhere a click selects the token.
for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-copy]"))) {
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy ?? "")?.textContent ?? "");
    button.textContent = button.dataset.copied ?? "";
  });
}

// Without this, reloading the page that shows a new token would make another one.
if (document.getElementById("secret")) history.replaceState(null, "", location.href);

// Reloading a sheet of codes would void those just printed.
const sheet = document.getElementById("slips");
if (sheet) history.replaceState(null, "", sheet.dataset.afterwards);
document.querySelector("[data-print]")?.addEventListener("click", () => print());

const zones = /** @type {HTMLSelectElement | null} */ (document.querySelector("[data-zone-of-browser]"));
if (zones?.value === "UTC") {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  if ([...zones.options].some(({ value }) => value === timeZone)) zones.value = timeZone;
}

document.querySelector("button[data-tick-all]")?.addEventListener("click", () => {
  for (const box of document.querySelectorAll("input")) if (box.name === "login") box.checked = true;
});
