import { useSyncExternalStore } from "react";

const KEY = "jobwright.theme";
const system = matchMedia("(prefers-color-scheme: dark)");
const changes = new EventTarget();

function isDark(): boolean {
  const chosen = localStorage.getItem(KEY);
  return chosen === null ? system.matches : chosen === "dark";
}

function apply(): void {
  document.documentElement.style.colorScheme = isDark() ? "dark" : "light";
  changes.dispatchEvent(new Event("change"));
}

/** A choice that agrees with the system is forgotten, so that the page follows the system again. */
export function toggleTheme(): void {
  if (isDark() === system.matches) localStorage.setItem(KEY, isDark() ? "light" : "dark");
  else localStorage.removeItem(KEY);
  apply();
}

function subscribe(listener: () => void): () => void {
  changes.addEventListener("change", listener);
  return () => changes.removeEventListener("change", listener);
}

export function useIsDark(): boolean {
  return useSyncExternalStore(subscribe, isDark);
}

system.addEventListener("change", apply);
apply();
