import { expect, onTestFinished, test, vi } from "vitest";
import { reportRefusals } from "../../../designer/editor/refusals.js";
import { YamlText } from "../../../designer/text/index.js";
import { notify } from "../../../designer/ui/feedback.js";

vi.mock("../../../designer/ui/feedback.js", () => ({ notify: vi.fn() }));

test("an edit that is refused says where and why, and any other error stays one", () => {
  const page = new EventTarget();
  vi.stubGlobal("addEventListener", page.addEventListener.bind(page));
  onTestFinished(() => vi.unstubAllGlobals());
  onTestFinished(reportRefusals());
  function staysUncaught(action) {
    try {
      return action();
    } catch (error) {
      return page.dispatchEvent(Object.assign(new Event("error", { cancelable: true }), { error }));
    }
  }
  expect(staysUncaught(() => YamlText.of("l: [\n  x # c\n]\n").set(["l", 0], null))).toBe(false);
  expect(staysUncaught(() => JSON.parse(""))).toBe(true);
  expect(notify).toHaveBeenCalledExactlyOnceWith(
    "Nothing was changed: line 2 is written in a way that a form cannot change. Make this change in the YAML.",
    "error",
  );
});
