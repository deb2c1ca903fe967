import { expect, test } from "vitest";
import { PASSWORD, draftOf, eventually, inspect, openDesigner } from "../../support/browser.js";

const TEXT = `# Who wrote this, and why.
format: 1
name: sample
title: Agents # the title's comment

attributes:
  agent: { default: 007 }

steps:
  # The only step.
  - name: Call
    command: echo {{agent}}
`;

const textOf = (page) => eventually(async () => (await draftOf(page))?.text);
const tab = (page, name) => page.getByRole("navigation", { name: "Views" }).getByRole("link", { name }).click();

test("the text and the forms are one document, with completion, help, problems and one history", async () => {
  const { page } = await openDesigner({ documents: [TEXT], path: "/plugins/sample/general" });
  const { keyboard } = page;
  await page.getByLabel("Title").fill("Agents: 007");
  const titled = TEXT.replace("Agents", '"Agents: 007"');
  await textOf(page).toBe(titled);
  async function addFiles(files) {
    const [chooser] = await Promise.all([
      page.waitForEvent("filechooser"),
      page.getByRole("button", { name: "Add files" }).click(),
    ]);
    const chosen = Object.entries(files).map(([name, text]) => ({ name, buffer: Buffer.from(text) }));
    await chooser.setFiles(chosen.map((file) => ({ ...file, mimeType: "text/plain" })));
  }
  await addFiles({ "a.xsd": "old", "plugin.yaml": TEXT });
  await page.getByText("plugin.yaml was not added").waitFor();
  await inspect(page, "general");
  await addFiles({ "a.xsd": "new" });
  await page.getByRole("dialog", { name: "Replace 1 file?" }).getByRole("button", { name: "Cancel" }).click();
  expect((await draftOf(page)).files).toEqual({ "a.xsd": "old" });

  await tab(page, "YAML");
  const word = (text) => page.locator(".view-line").getByText(text, { exact: true });
  await word("command").hover();
  await page.locator(".monaco-hover").getByText("Run a script.").waitFor();
  await word("format").click();
  await keyboard.press("Control+End");
  await keyboard.type("descr");
  await page.locator(".suggest-widget").getByText("description").first().waitFor();
  await keyboard.press("Tab");
  await keyboard.type("For {{");
  await page.locator(".suggest-widget").getByText("agent").waitFor();
  await keyboard.press("Enter");
  const described = `${titled}description: For {{agent}}\n`.trimEnd();
  await textOf(page).toBe(described);

  await keyboard.insertText("\nstep: 1");
  await page.locator(".squiggly-error").waitFor();
  await page.getByRole("button", { name: "1 error" }).click();
  await page.getByRole("button", { name: "Line 14" }).click();
  await inspect(page, "yaml");
  await keyboard.insertText("[");
  await keyboard.press("Escape");
  await keyboard.press("Shift+Tab");
  await eventually(() => page.locator(".code-editor :focus").count()).toBe(0);
  await tab(page, "General");
  await page.getByText("The YAML cannot be read").waitFor();

  // Undo leads back through both views, to what is published.
  const undo = page.getByRole("button", { name: "Undo" });
  while (await undo.isEnabled()) await keyboard.press("Control+z");
  await page.getByText("Revision 1", { exact: true }).waitFor();
  await textOf(page).toBeUndefined();
  await tab(page, "YAML");
  await word("format").click();
  await keyboard.press("Control+Shift+z");
  await textOf(page).toBe(titled);
  await word('"Agents: 007"').waitFor();
});

test("nothing typed is lost to a reload, a second tab, a restart of the host or an expired login", async () => {
  const { host, page } = await openDesigner({ documents: [TEXT], path: "/plugins/sample/general" });
  const description = page.getByLabel("Description");
  await description.fill("before the reload");
  await textOf(page).toContain("before the reload");
  await page.reload();
  expect(await description.inputValue()).toBe("before the reload");

  const other = await page.context().newPage();
  await other.goto(page.url());
  await other.getByLabel("Title").fill("From the other tab");
  await eventually(() => page.getByLabel("Title").inputValue()).toBe("From the other tab");
  await other.close();

  await host.kill();
  await tab(page, "Revisions");
  await page.getByText("You can go on editing").waitFor();
  await tab(page, "General");
  await description.fill("while the host is away");
  await tab(page, "YAML");
  await page.getByText("Waiting for the host").waitFor();
  const restarted = await host.again();
  await page.locator(".view-line").getByText("while the host is away").waitFor();
  await page.getByText("You can go on editing").waitFor({ state: "hidden" });

  // A new password ends the user's logins.
  await restarted.ok("PUT", "/users/author", { password: `${PASSWORD}!` });
  await page.getByRole("button", { name: "Publish" }).click();
  const login = page.getByRole("dialog", { name: "Your login has expired" });
  await login.getByLabel("Password").fill(`${PASSWORD}!`);
  await inspect(page, "expired");
  await page.keyboard.press("Enter");
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /^Publish/ })
    .click();
  await eventually(() => restarted.ok("GET", "/plugins/sample")).toMatchObject({
    title: "From the other tab",
    description: "while the host is away",
  });

  await page.goto("/plugins/50%");
  await page.getByText("There is no plug-in called 50%").waitFor();
});
