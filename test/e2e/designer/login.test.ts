import { expect, test } from "vitest";
import { PASSWORD, eventually, inspect, newPage } from "../../support/browser.js";
import { plugin, startHost, until } from "../../support/host.js";

test("the first start's link sets up an administrator, who logs out and in again", async () => {
  const host = await startHost();
  await host.apply(plugin("steps: [{ command: echo }]"));
  const page = await newPage(host);
  await page.goto(await until(() => /\S+\/setup#\S+/.exec(host.seen.stdout)?.[0]));
  const password = page.getByLabel("Password", { exact: true });
  await password.fill("short");
  await page.getByLabel("Repeat the password").fill("short");
  await page.keyboard.press("Enter");
  await page.getByText("It must have at least 12 characters.").waitFor();
  await password.fill(PASSWORD);
  await page.keyboard.press("Enter");
  await page.getByText("The two passwords differ.").waitFor();
  await inspect(page, "setup");
  await page.getByLabel("Repeat the password").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "admin" }).click();
  expect(page.url()).not.toContain("#");
  await page.getByRole("menuitem", { name: "Log out" }).click();
  await page.getByRole("heading", { name: "Log in" }).waitFor();

  // A link to a plug-in leads there after the login.
  await page.goto("/plugins/sample");
  await page.getByLabel("User name").fill("admin");
  await password.fill("not the password");
  await page.keyboard.press("Enter");
  await page.getByRole("alert").waitFor();
  await inspect(page, "login");
  await password.fill(PASSWORD);
  await page.keyboard.press("Enter");
  await eventually(() => page.getByRole("heading", { level: 1 }).textContent()).toBe("sample");
  await page.getByRole("button", { name: "No problems" }).click();
  await inspect(page, "no-problems");
});
