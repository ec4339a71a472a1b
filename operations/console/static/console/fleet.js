// Typing a fleet train's number fills in its length and collectors. Typing on, to a number outside it, undoes that.
const [LATIN, CYRILLIC] = ["ABCEHIKMOPTXY", "АВСЕНІКМОРТХУ"];
const lengthsBefore = new WeakMap();

// As the server compares names, for what a keyboard can type.
function keyOf(number) {
  const plain = number.replace(/[\s#№]/g, "").toUpperCase().replace(/(?<![\d.,])0+(?=\d)/g, "");
  return [...plain].map((letter) => CYRILLIC[LATIN.indexOf(letter)] ?? letter).join("");
}

/** Gives "yes" or "no" for a fleet train's collectors, "" on leaving a fleet number, and otherwise null. */
export function fillFromFleet(number, length) {
  const key = keyOf(number.value);
  const train = [...number.list?.options ?? []].find((option) => option.dataset.key === key);
  const last = lengthsBefore.get(length), untouched = last?.filled === length.value;
  lengthsBefore.delete(length);
  if (train) {
    lengthsBefore.set(length, { before: untouched ? last.before : length.value, filled: train.dataset.length });
    length.value = train.dataset.length;
    return train.dataset.collectors;
  }
  if (untouched) length.value = last.before;
  return last ? "" : null;
}

document.addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement && target.form?.dataset.action === "place-stock")) return;
  if (target.name !== "stock") return;
  const collectors = fillFromFleet(target, target.form.elements.namedItem("length_m"));
  const diesel = target.form.querySelector("[name=collectors][type=checkbox]");
  if (diesel instanceof HTMLInputElement && collectors !== null) diesel.checked = collectors === "no";
});
