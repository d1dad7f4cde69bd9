import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { decodeJwt } from "jose";
import { CLAIMS } from "../../src/lti/vocabulary.js";
import { Agent } from "../support/agent.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";
import { USUAL_RULES } from "../support/desk.js";

let demo: TestDemo;
beforeAll(async () => void (demo = await startTestDemo()));
afterAll(() => demo.close());

const RESPONSE = "https://purl.imsglobal.org/spec/lti-dl/claim";

async function ask(settings: object, claims = {}) {
  const agent = new Agent();
  const page = await agent.launch(demo.platform, {
    user: demo.instructor,
    course: demo.course,
    claims: {
      [CLAIMS.messageType]: "LtiDeepLinkingRequest",
      [CLAIMS.deepLinking]: {
        deep_link_return_url: `${demo.platform.url}/return?a=1&b=2`,
        accept_types: ["ltiResourceLink"],
        ...settings,
      },
      ...claims,
    },
  });
  async function choose() {
    const { form } = await agent.submit(page, { ...USUAL_RULES, add: "starter-1", go: "save" });
    expect(form.action).toBe(`${demo.platform.url}/return?a=1&b=2`);
    return decodeJwt(form.fields.JWT!);
  }
  return { page, choose };
}

test.each([["opaque"], [""], [{ id: 5 }], [undefined]])("the data %j comes back as it went", async (data) => {
  expect((await (await ask({ data })).choose())[`${RESPONSE}/data`]).toEqual(data);
});

test.each([true, false, undefined])("with accept_multiple %s, the answer is one link", async (accept_multiple) => {
  expect((await (await ask({ accept_multiple })).choose())[`${RESPONSE}/content_items`]).toMatchObject([
    { type: "ltiResourceLink", lineItem: { label: "The fleet", scoreMaximum: expect.any(Number) } },
  ]);
});

test("a request that takes no links, or is made outside a course, is told so", async () => {
  expect((await ask({ accept_types: ["file"] })).page).toMatchObject({
    status: 400,
    url: expect.stringMatching(/picker$/),
  });
  expect((await ask({}, { [CLAIMS.context]: undefined })).page.text).toContain("Open a course and add the activity");
});
