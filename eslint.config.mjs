import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, htmx: "readonly" } },
    rules: {
      eqeqeq: ["error", "smart"],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  {
    files: ["**/web/browsers.js"],
    languageOptions: { ecmaVersion: 5, sourceType: "script", globals: { Proxy: "readonly" } },
    rules: { "no-var": "off", "prefer-const": "off" },
  },
];
