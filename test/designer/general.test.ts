import { expect, test } from "vitest";
import { readFiles } from "../../designer/general/read-files.js";

test("a private key and the plug-in's own file are refused by name, and the other files are read", async () => {
  const chosen = {
    "id.pem": "-----BEGIN RSA PRIVATE KEY-----",
    "Plugin.yaml": "a: 1",
    "a.xsd": "<a/>",
    "b.png": "PNG\0",
  };
  const files = Object.entries(chosen).map(([name, text]) => new File([text], name));
  const { texts, refusals } = await readFiles(files, "# Plugin.yaml");
  expect([...texts]).toEqual([["a.xsd", "<a/>"]]);
  expect(refusals).toEqual([
    expect.stringContaining("id.pem was not added: it holds a private key"),
    expect.stringContaining("Plugin.yaml was not added: that name is the plug-in's own"),
    "b.png was not added: it is not a text file.",
  ]);
});
