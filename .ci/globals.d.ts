// What every page has loaded before its own scripts run.
declare const htmx: typeof import("htmx.org").default;
