// Light or dark: the system's choice, until the user picks the other.
import { byId } from "./dom.js";
import { keep, recall } from "./storage.js";

export function setUpTheme() {
  const root = document.documentElement;
  root.dataset.theme = recall("theme") ?? "";
  byId("theme").addEventListener("click", () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const other = (root.dataset.theme || system) === "dark" ? "light" : "dark";
    root.dataset.theme = other === system ? "" : other;
    keep("theme", root.dataset.theme || null);
  });
}
