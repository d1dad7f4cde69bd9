import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { createLocalJWKSet } from "jose";
import supertest from "supertest";
import { randomId } from "../../src/course/ids.js";
import { createSigningKey } from "../../src/demo/platform/keys.js";
import { SCOPES } from "../../src/lti/vocabulary.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";

let demo: TestDemo;
beforeAll(async () => void (demo = await startTestDemo()));
afterAll(() => demo.close());

test("the token endpoint checks the client assertion", async () => {
  const { platform } = demo;
  const [toolKey, otherKey] = await Promise.all([createSigningKey(), createSigningKey()]);
  platform.tool = { ...platform.tool, keys: createLocalJWKSet({ keys: [toolKey.jwk] }) };
  const { clientId, tokenUrl } = platform.registration;
  const now = Math.floor(Date.now() / 1000);
  const ask = async (changes: object, key = toolKey) => {
    const claims = {
      iss: clientId,
      sub: clientId,
      aud: tokenUrl,
      jti: randomId(),
      iat: now,
      exp: now + 60,
      ...changes,
    };
    const reply = await supertest(platform.app)
      .post(platform.flavour.paths.token)
      .type("form")
      .send({
        grant_type: "client_credentials",
        client_assertion_type: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
        client_assertion: await key.sign(claims, toolKey.jwk.kid),
        scope: SCOPES.score,
      });
    return reply.status;
  };
  expect(await ask({ jti: "once" })).toBe(200);
  for (const changes of [{ jti: "once" }, { aud: "other" }, { sub: "other" }, { exp: now - 1 }])
    expect(await ask(changes)).toBe(401);
  expect(await ask({}, otherKey)).toBe(401);
});

test("a score needs a token", async () => {
  await supertest(demo.platform.app).post("/lti/lineitems/1/scores").expect(401);
});

test("the demo answers only to loopback's own names", async () => {
  await supertest(demo.platform.url).get("/").expect(200);
  await supertest(demo.platform.url).get("/").set("Host", "other.example").expect(421);
});
