// The wall view only follows.
import { patch } from "../web/patch.js";
import { follow } from "./live.js";

const wall = /** @type {HTMLElement} */ (document.getElementById("wall"));
follow({ address: location.pathname, element: wall, show: (fresh) => patch(wall, fresh) });
