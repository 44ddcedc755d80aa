// Light or dark, and the size of the type.

import { onClick, part } from "./dom";
import { preferences } from "./preferences";
import { tabNote } from "./storage";

const root = document.documentElement;

export function setLargeType(isLarge: boolean): void {
  root.classList.toggle("large", isLarge);
  part("large").ariaPressed = tabNote("large", String(isLarge)) ?? String(isLarge);
}

export function startLooks(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const systemTheme = () => (system.matches ? "dark" : "light");
  const follow = () => {
    const chosen = preferences.get("theme");
    root.dataset.theme = chosen === "dark" || chosen === "light" ? chosen : systemTheme();
  };
  follow();
  system.onchange = follow;
  onClick("theme", () => {
    const theme = (root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark");
    preferences.set("theme", theme === systemTheme() ? "system" : theme);
  });
  setLargeType(tabNote("large") === "true");
  onClick("large", () => setLargeType(!root.classList.contains("large")));
}
