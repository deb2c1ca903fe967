import { createServer } from "node:http";
import { expect, test } from "vitest";
import { PASSWORD, eventually, inspect, openDesigner } from "../../support/browser.js";
import { apiAt, plugin } from "../../support/host.js";
import { listen } from "../../support/service.js";

test("an administrator manages users and tokens, and no other page can act in their name", async () => {
  const { host, page } = await openDesigner({ name: "admin", role: "admin", path: "/access" });
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const names = async (kind) => (await host.ok("GET", `/${kind}`)).items.map(({ name, role }) => `${name} ${role}`);
  await page.getByText("as trusted as the host's account").waitFor();

  await press("New user");
  await page.getByLabel("User name").fill("integrator");
  await page.getByLabel("Password", { exact: true }).fill(PASSWORD);
  await press("Save");
  await press("Edit integrator");
  await page.getByLabel("Role").selectOption("viewer");
  await press("Save");
  await eventually(() => names("users")).toEqual(["admin admin", "integrator viewer"]);

  await press("New token");
  await page.getByLabel("Name").fill("night scheduler");
  await press("Create");
  const api = apiAt(host.url, await page.getByRole("textbox", { name: "Token" }).inputValue());
  expect(await api.ok("GET", "/me")).toEqual({ name: "token:night scheduler", role: "operator" });
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Revoke night scheduler" }).waitFor();
  await inspect(page, "access");
  await press("Revoke night scheduler");
  await press("Revoke");
  await eventually(() => names("tokens")).toEqual([]);

  await press("Change my password");
  await page.getByLabel("Current password").fill("not the password");
  await page.getByLabel("New password").fill(`${PASSWORD}!`);
  await press("Change");
  await page.getByRole("dialog").getByRole("alert").waitFor();
  await page.getByLabel("Current password").fill(PASSWORD);
  await press("Change");
  await page.getByText("Your password is changed").waitFor();

  // Another port of the same machine is the same site, so the browser does send the cookie.
  const port = await listen(createServer((_, response) => response.setHeader("content-type", "text/html").end("<p>")));
  const context = await page
    .context()
    .browser()
    .newContext({ storageState: await page.context().storageState() });
  const foreign = await context.newPage();
  await foreign.goto(`http://127.0.0.1:${port}`);
  const answer = foreign.waitForResponse(/apply/);
  await foreign.evaluate(
    ([url, body]) =>
      fetch(url, { method: "POST", body, mode: "no-cors", credentials: "include" }).catch(() => undefined),
    [`${host.url}/api/v1/apply`, plugin("steps: [{ command: echo }]")],
  );
  expect([(await answer).status(), await names("plugins")]).toEqual([403, []]);
  await context.close();
});
