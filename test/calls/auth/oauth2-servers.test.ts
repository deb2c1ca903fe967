// Against authorization servers that others wrote.
import { createServer } from "node:http";
import { OAuth2Server } from "oauth2-mock-server";
import Provider from "oidc-provider";
import { expect, onTestFinished, test, vi } from "vitest";
import { listen, service } from "../../support/service.js";
import { failure, oauth2, run } from "./support.js";

const SECRET = "s3cret +/%:&=~";

async function provider(method) {
  // It warns that its default storage and keys are not for production.
  const warnings = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  onTestFinished(() => warnings.mockRestore());
  const server = createServer();
  const issuer = `http://127.0.0.1:${await listen(server)}`;
  const client = { client_id: "payroll", client_secret: SECRET, token_endpoint_auth_method: method };
  const oidc = new Provider(issuer, {
    clients: [{ ...client, grant_types: ["client_credentials"], redirect_uris: [], response_types: [] }],
    clientAuthMethods: [method],
    features: { clientCredentials: { enabled: true }, devInteractions: { enabled: false } },
    ttl: { ClientCredentials: 600 },
  });
  server.on("request", oidc.callback());
  const api = await service(async ({ headers }) => {
    const token = await oidc.ClientCredentials.find(headers.authorization.replace("Bearer ", ""));
    return token ? { json: { client: token.clientId } } : { status: 401 };
  });
  return { tokenUrl: `${issuer}/token`, api };
}

test.each(["client_secret_post", "client_secret_basic"])(
  "a server that takes only %s gives a token",
  async (method) => {
    const { tokenUrl, api } = await provider(method);
    const reply = await run().send(api.url, oauth2({ tokenUrl, clientSecret: SECRET }));
    expect(reply.message ?? reply.body.text()).toBe('{"client":"payroll"}');
  },
);

test("a wrong secret gives the server's own words", async () => {
  const { tokenUrl, api } = await provider("client_secret_post");
  const cause = `cannot get a token from ${tokenUrl}: the server answered 401 invalid_client (client authentication failed)`;
  expect(await run().send(api.url, oauth2({ tokenUrl }))).toEqual(failure("final", expect.stringContaining(cause)));
  expect(api.requests).toEqual([]);
});

test("the password grant gives the user's token", async () => {
  const server = new OAuth2Server();
  await server.issuer.keys.generate("ES256");
  await server.start(0, "127.0.0.1");
  onTestFinished(() => server.stop());
  const api = await service(() => ({}));
  const tokenUrl = `http://127.0.0.1:${server.address().port}/token`;
  const { send, secrets } = run();
  const login = { grant: "password", user: "ada", password: "pass w0rd", scope: "jobs", keep: "token" };
  const { token } = await send(api.url, oauth2({ tokenUrl, ...login }));
  expect(JSON.parse(Buffer.from(token.split(".")[1], "base64url"))).toMatchObject({ sub: "ada", scope: "jobs" });
  expect(api.requests[0].headers.authorization).toBe(`Bearer ${token}`);
  expect([...secrets]).toEqual(expect.arrayContaining([token, "pass w0rd"]));
});
