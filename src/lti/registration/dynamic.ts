import { z } from "zod";
import type { Lti } from "../lti.js";
import { registerPlatform, registrationSchema } from "../platforms.js";
import { CANVAS, PLATFORM_CONFIGURATION, SCOPES } from "../vocabulary.js";
import { checkedAddresses } from "./addresses.js";
import { RegistrationError } from "./errors.js";
import { HOSTED_CANVAS, type Endpoints } from "./lms-kinds.js";
import { withInvitation } from "./invitations.js";
import { requestJson } from "./request.js";
import { registrationRequest } from "./tool-configuration.js";

const { tokenUrl: webUrl, clientId: line } = registrationSchema.shape;

const initiationSchema = z.object({
  openid_configuration: z.url({ protocol: /^https?$/ }),
  registration_token: z
    .string()
    .regex(/^[!-~]*$/)
    .optional(),
});

const configurationSchema = z.object({
  issuer: webUrl,
  authorization_endpoint: webUrl,
  token_endpoint: webUrl,
  jwks_uri: webUrl,
  registration_endpoint: webUrl,
  authorization_server: line.optional().catch(undefined),
  scopes_supported: z.array(z.string()).optional().catch(undefined),
  [PLATFORM_CONFIGURATION]: z.object({ product_family_code: z.string() }).optional().catch(undefined),
});
type Configuration = z.output<typeof configurationSchema>;

const answerSchema = z.object({
  client_id: z.union([line, z.int().transform(String)]),
  scope: z.string().optional().catch(undefined),
});

function read<T>(schema: z.ZodType<T>, answer: unknown): T {
  const parsed = schema.safeParse(answer);
  if (parsed.success) return parsed.data;
  const names = parsed.error.issues.map(({ path }) => path.join(".") || "the whole answer");
  throw new RegistrationError("bad-answer", `Missing or malformed: ${names.join(", ")}`);
}

/**
 * A configuration speaks only for the issuer below whose URL it lies: otherwise one school could put its keys in
 * another's place. Hosted Canvas serves it from each school's domain, so there we use Instructure's own endpoints.
 */
export function endpointsOf(configurationUrl: URL, configuration: Configuration): Endpoints {
  const {
    issuer,
    authorization_endpoint: authenticationUrl,
    token_endpoint: tokenUrl,
    jwks_uri: keySetUrl,
  } = configuration;
  const hosted = Object.values(HOSTED_CANVAS).find((endpoints) => endpoints.issuer === issuer);
  const { origin, pathname, search, hash } = new URL(issuer);
  if (hosted && [new URL(hosted.keySetUrl).origin, origin].includes(new URL(keySetUrl).origin)) return hosted;

  const below =
    configurationUrl.origin === origin && configurationUrl.pathname.startsWith(pathname.replace(/\/?$/, "/"));
  if (below && !search && !hash) return { issuer, authenticationUrl, tokenUrl, keySetUrl };
  throw new RegistrationError(
    "wrong-issuer",
    `${configurationUrl.origin}${configurationUrl.pathname} names the issuer ${issuer}`,
  );
}

interface Registered {
  readonly name: string;
  readonly product: string | undefined;
  /** The platform was known, with this client id. */
  readonly updated: boolean;
  readonly maySendScores: boolean;
}

/** Answers an LMS that has opened an invitation's URL with this query. Throws a RegistrationError. */
export function registerDynamically(
  lti: Lti,
  query: Readonly<Record<string, unknown>>,
  allowPrivate: boolean,
): Promise<Registered> {
  return withInvitation(lti, query.invitation, async (invitation) => {
    const { data: initiation } = initiationSchema.safeParse(query);
    if (!initiation) throw new RegistrationError("not-from-lms");
    // Canvas wants the token for its configuration too.
    const options = { token: initiation.registration_token, allowPrivate };
    const configurationUrl = new URL(initiation.openid_configuration);
    const configuration = read(configurationSchema, await requestJson(configurationUrl, options));
    const endpoints = endpointsOf(configurationUrl, configuration);
    const named = Object.values(HOSTED_CANVAS).includes(endpoints) ? [] : [endpoints.tokenUrl, endpoints.keySetUrl];
    for (const url of named) await checkedAddresses(new URL(url), allowPrivate);

    const product = configuration[PLATFORM_CONFIGURATION]?.product_family_code;
    const body = registrationRequest(lti.publicUrl, product, configuration.scopes_supported);
    const answer = read(
      answerSchema,
      await requestJson(new URL(configuration.registration_endpoint), { ...options, body }),
    );

    // Canvas names a bare host here, but every version of it takes the token endpoint.
    const tokenAudience = product === CANVAS.product ? undefined : configuration.authorization_server;
    const registration = { ...endpoints, name: invitation.name, clientId: answer.client_id, tokenAudience };
    const { name, updated } = await registerPlatform(lti, registration, configurationUrl.host);
    return { name, product, updated, maySendScores: answer.scope?.split(" ").includes(SCOPES.score) ?? true };
  });
}
