// An order turns overdue by the server's clock, with or without word from the worker.
let offset = 0;

function check() {
  for (const card of document.querySelectorAll("[data-deadline]")) {
    card.classList.toggle("is-overdue", Date.now() + offset >= Date.parse(card.dataset.deadline));
  }
}

export function setClock(serverNow) {
  offset = serverNow - Date.now();
}

setInterval(check, 500);
