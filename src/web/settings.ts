import { z } from "zod";

const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

const publicUrl = z
  .url({
    protocol: /^https?$/,
    abort: true,
    error: "must be the tool's address, such as https://querymark.example.edu",
  })
  .transform((text) => new URL(text))
  .refine((url) => url.href === `${url.origin}/`, "must have no path, query or user name")
  .refine(
    ({ protocol, hostname }) => protocol === "https:" || LOOPBACK.includes(hostname) || hostname.endsWith(".localhost"),
    "must start with https://, because browsers keep no cookies of a plain http site inside an LMS",
  )
  .transform(({ origin }) => origin);

const whole = (min: number, max: number): z.ZodNumber => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int({ error, abort: true }).min(min, error).max(max, error) as z.ZodNumber;
};

/** Each setting's variable is its name in capitals: `publicUrl` is PUBLIC_URL. */
const settingsSchema = z.object({
  publicUrl,
  host: z.string().default("0.0.0.0"),
  port: whole(0, 65535).default(3000),
  dataDir: z.string().default("data"),
  /** Selects MongoDB in place of SQLite. */
  mongodbUri: z
    .string()
    .regex(/^mongodb(\+srv)?:\/\/./, "must start with mongodb:// or mongodb+srv://")
    .optional(),
  /** Encrypts the stored keys. By default one is made and kept in the data folder. */
  encryptionKey: z.string().min(32, "must have at least 32 characters").optional(),
  /** Opens the admin page and the metrics. By default one is made and kept in the data folder. */
  adminSecret: z.string().min(32, "must have at least 32 characters").optional(),
  /** Lets Dynamic Registration reach an LMS on a private or loopback address. */
  allowPrivateLms: z.stringbool({ error: "must be true or false" }).default(false),
  logLevel: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
  sessionHours: whole(1, 168).default(8),
  gradingThreads: whole(1, 64).optional(),
  /** How many answers may wait for their mark before more are refused. */
  gradingQueue: whole(1, 100_000).default(1000),
  submissionsPerMinute: whole(1, 100_000).default(30),
  /** All of a student's other requests: pages, runs, and asking for a result. */
  requestsPerMinute: whole(1, 100_000).default(600),
  /** How long a stopping instance goes on serving while /readyz fails. */
  drainSeconds: whole(0, 300).default(0),
  /** Who may frame the tool, as CSP sources. An LMS's pages need not come from its issuer's host. */
  frameAncestors: z
    .string()
    .regex(/^[\w*:/.[\] '-]+$/, "must be origins separated by spaces")
    .default("*"),
});

export type Settings = Readonly<Omit<z.output<typeof settingsSchema>, "dataDir">> & {
  /** Without one, nothing outlasts the process. */
  readonly dataDir: string | undefined;
};

const variableOf = (name: string): string => name.replace(/[A-Z]/g, "_$&").toUpperCase();

type Environment = Readonly<Record<string, string | undefined>>;

/** Throws an error that names every faulty variable. An empty one counts as unset. */
function read<S extends z.ZodObject>(schema: S, environment: Environment): z.output<S> {
  const names = Object.keys(schema.shape);
  const given = Object.fromEntries(names.map((name) => [name, environment[variableOf(name)]?.trim() || undefined]));
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  throw new Error(
    parsed.error.issues.map(({ path, message }) => `${variableOf(String(path[0]))}: ${message}`).join("\n"),
  );
}

export const VARIABLES: readonly string[] = Object.keys(settingsSchema.shape).map(variableOf);

export function readSettings(environment: Environment): Settings {
  return read(settingsSchema, environment);
}

/** For commands that touch only the data, and so need no PUBLIC_URL. */
export function readStoreSettings(environment: Environment): Pick<Settings, "dataDir" | "mongodbUri"> {
  return read(settingsSchema.pick({ dataDir: true, mongodbUri: true }), environment);
}

/** For `querymark rekey`. */
export function readKeySettings(
  environment: Environment,
): Pick<Settings, "dataDir" | "encryptionKey"> & { readonly oldEncryptionKey?: string | undefined } {
  const { dataDir, encryptionKey } = settingsSchema.shape;
  return read(z.object({ dataDir, encryptionKey, oldEncryptionKey: encryptionKey }), environment);
}
