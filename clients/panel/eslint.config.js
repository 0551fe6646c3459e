// Paths are from the root of the project, where ./lint runs ESLint.
import js from "@eslint/js";

const MARKUP = "Names and messages must stay text; build elements with dom.js.";
const testGlobals = ["process", "setTimeout", "clearTimeout", "Buffer", "URL", "document", "window", "Event", "KeyboardEvent"];

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "max-len": ["error", 120],
      "max-lines": ["error", 300],
      "max-lines-per-function": ["error", 80],
      "no-eval": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      quotes: ["error", "double", { avoidEscape: true }],
      semi: "error",
    },
  },
  {
    files: ["clients/panel/static/*.js"],
    rules: {
      "no-undef": "off", // tsc knows the browser's globals
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML", "write"].map((property) => ({ property, message: MARKUP })),
      ],
    },
  },
  {
    files: ["tests/browser/*.js"],
    languageOptions: { globals: Object.fromEntries(testGlobals.map((name) => [name, "readonly"])) },
  },
];
