// The arrow keys step through the journal, except where they already mean something.
document.addEventListener("keydown", (event) => {
  const rel = { ArrowLeft: "prev", ArrowRight: "next" }[event.key];
  if (!rel || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (event.target.closest("input, textarea, select") || document.querySelector("#correction")?.value) return;
  document.querySelector(`.past-steps a[rel=${rel}]`)?.click();
});
