// On a phone the filters would fill the screen, so they start folded unless one of them is wrong.
(() => {
  const filters = document.querySelector(".journal-filters");
  if (matchMedia("(max-width: 800px)").matches && !filters.querySelector(".errorlist")) filters.open = false;
})();
