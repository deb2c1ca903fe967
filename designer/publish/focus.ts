export const PUBLISH_BUTTON = "publish-button";

/** Long enough for a dialog, or "Go there", to have placed the focus itself. */
const GRACE = 100;

/** For when what had the focus is gone, as after one dialog took the place of another. */
export function rescueFocus(heir = (): HTMLElement | null => document.getElementById(PUBLISH_BUTTON)): void {
  setTimeout(() => {
    if (document.activeElement === document.body) heir()?.focus();
  }, GRACE);
}
