// Browsers offer the clipboard only over HTTPS or on localhost. Elsewhere a click selects the token.
for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy).textContent);
    button.textContent = button.dataset.copied;
  });
}

// Without this, reloading the page that shows a new token would make another one.
if (document.getElementById("secret")) history.replaceState(null, "", location.href);
