// Warns a browser that is older than those supported. It is written in ECMAScript 5, so that any browser can run it.
(function () {
  "use strict";
  var firefox = /Firefox\/(\d+)/.exec(navigator.userAgent);
  // Chrome and Safari have had this since their oldest supported versions.
  var recent = typeof AbortSignal === "function" && "timeout" in AbortSignal;
  if (!recent || (firefox && Number(firefox[1]) < 115)) {
    document.documentElement.className += " old-browser";
    return;
  }

  // Before Chrome 112 and Safari 16.4, a form's data leaves out the button that sent it, and says nothing.
  var Native = FormData, form = document.createElement("form");
  var probe = form.appendChild(document.createElement("button"));
  probe.name = "sent";
  if (new Native(form, probe).has("sent")) return;
  window.FormData = new Proxy(Native, {
    construct: function (_, given) {
      var data = new Native(given[0]), button = given[1];
      if (button && button.name) data.append(button.name, button.value);
      return data;
    }
  });
})();
