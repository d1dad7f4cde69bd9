import { Command, Option } from "commander";
import { join } from "node:path";
import type { Lti } from "../lti/lti.js";
import type { TypedRegistration } from "../lti/registration/by-hand.js";
import { LMS_KINDS } from "../lti/registration/lms-kinds.js";
import type { Settings } from "../web/settings.js";
import { dataOption, type DataOptions } from "./with-store.js";

const CHANGES = {
  deactivate: ["stop a platform's launches and scores for now", "Deactivated"],
  activate: ["undo deactivate", "Activated"],
  remove: ["forget a platform and its key; its questions and attempts are kept", "Removed"],
} as const;

const subcommand = (name: string, description: string): Command =>
  new Command(name).description(description).addOption(dataOption());

/** Only an invitation needs the tool's address. */
async function settingsFor({ data }: DataOptions, needsUrl = false): Promise<Settings> {
  const { readSettings } = await import("../web/settings.js");
  const { env } = process;
  const publicUrl = needsUrl ? env.PUBLIC_URL : "http://localhost";
  return readSettings({ ...env, PUBLIC_URL: publicUrl, DATA_DIR: data ?? env.DATA_DIR });
}

/** A secret that was made here, in a mistyped folder or without the server's environment, would not be the server's. */
function missing({ dataDir = "" }: Settings, file: string, variable: string): never {
  throw new Error(
    `There is no ${join(dataDir, file)}. Start "querymark serve" once, and give this command the same --data or ${variable}.`,
  );
}

async function withLti(settings: Settings, work: (lti: Lti) => Promise<void>): Promise<void> {
  const { checkEncryptionKey, KEY_FILE, presentKey } = await import("../web/operations/encryption-key.js");
  const secret = presentKey(settings) ?? missing(settings, KEY_FILE, "ENCRYPTION_KEY");
  const [{ openStore }, { createLti }] = await Promise.all([import("../store/open.js"), import("../lti/lti.js")]);
  const store = await openStore(settings);
  try {
    await checkEncryptionKey(store, settings);
    await work(createLti(store, { publicUrl: settings.publicUrl, secret }));
  } finally {
    await store.close();
  }
}

function secretCommand(): Command {
  return subcommand("secret", "print the secret that opens /admin").action(async (options: DataOptions) => {
    const settings = await settingsFor(options);
    const { ADMIN_SECRET_FILE } = await import("../web/admin/secret.js");
    const { keptSecret } = await import("../web/secrets.js");
    const secret = settings.adminSecret ?? keptSecret(settings.dataDir, ADMIN_SECRET_FILE);
    console.log(secret ?? missing(settings, ADMIN_SECRET_FILE, "ADMIN_SECRET"));
  });
}

function inviteCommand(): Command {
  return subcommand("invite", "print a URL with which one LMS can register itself, within seven days")
    .option("--name <name>", "what the platform will be called")
    .action(async (options: DataOptions & { name?: string }) =>
      withLti(await settingsFor(options, true), async (lti) => {
        const { invite } = await import("../lti/registration/invitations.js");
        console.log((await invite(lti, options.name)).url);
      }),
    );
}

function withdrawCommand(): Command {
  return subcommand("withdraw", "end an open invitation")
    .argument("<id>", 'as "querymark admin list" shows it')
    .action(async (id: string, options: DataOptions) =>
      withLti(await settingsFor(options), async (lti) => {
        const { withdrawInvitation } = await import("../lti/registration/invitations.js");
        if (!(await withdrawInvitation(lti, id))) throw new Error(`No open invitation has the id ${id}.`);
        console.log("Withdrawn.");
      }),
    );
}

function listCommand(): Command {
  return subcommand("list", "list the platforms and the open invitations")
    .option("--json", "print JSON")
    .action(async (options: DataOptions & { json?: boolean }) =>
      withLti(await settingsFor(options), async (lti) => {
        const platforms = await (await import("../lti/platforms.js")).listPlatforms(lti);
        const open = await (await import("../lti/registration/invitations.js")).openInvitations(lti);
        const invitations = open.map(({ id, name, expiresAt }) => ({
          id,
          name,
          expires: new Date(expiresAt).toISOString(),
        }));
        if (options.json) return console.log(JSON.stringify({ platforms, invitations }, undefined, 2));
        if (platforms.length === 0) console.log("No platform is registered.");
        for (const { id, active, name, issuer, clientId } of platforms) {
          console.log(
            `${id}  ${active ? "active     " : "deactivated"}  ${name}  (issuer ${issuer}, client id ${clientId})`,
          );
        }
        for (const { id, name = "", expires } of invitations)
          console.log(`${id}  invited until ${expires}  ${name}`.trim());
      }),
    );
}

function addCommand(): Command {
  return subcommand("add", "register a platform by hand, or update the one with this issuer and client id")
    .addOption(new Option("--lms <kind>", "fills in the addresses that this kind of LMS has").choices(LMS_KINDS))
    .option("--issuer <url>", "for Moodle, the site's address; hosted Canvas needs none")
    .option("--client-id <id>", "as the LMS gave it")
    .option("--name <name>", "what the platform will be called")
    .option("--authentication-url <url>", "the OIDC authorization endpoint")
    .option("--token-url <url>", "the OAuth 2 token endpoint")
    .option("--key-set-url <url>", "the platform's JWKS")
    .option("--token-audience <text>", "only if the platform names one")
    .action(async ({ data, ...typed }: DataOptions & TypedRegistration) => {
      const completed = (await import("../lti/registration/by-hand.js")).completeRegistration(typed);
      if ("faulty" in completed) {
        const flags = completed.faulty.map((field) => `--${field.replace(/[A-Z]/g, "-$&").toLowerCase()}`);
        throw new Error(`Missing or not valid: ${flags.join(", ")}. An address starts with https://.`);
      }
      await withLti(await settingsFor({ data }), async (lti) => {
        const { id, updated } = await (
          await import("../lti/platforms.js")
        ).registerPlatform(lti, completed.registration);
        console.log(`${updated ? "Updated" : "Added"} ${id}.`);
      });
    });
}

function changeCommand(change: keyof typeof CHANGES): Command {
  const [description, done] = CHANGES[change];
  return subcommand(change, description)
    .argument("<id>", 'as "querymark admin list" shows it')
    .action(async (id: string, options: DataOptions) =>
      withLti(await settingsFor(options), async (lti) => {
        const platform = await (await import("../lti/platforms.js")).changePlatform(lti, id, change);
        if (!platform) throw new Error(`No platform has the id ${id}. "querymark admin list" shows them.`);
        console.log(`${done} ${platform.name}.`);
      }),
    );
}

export function adminCommand(): Command {
  const admin = new Command("admin")
    .description("register and manage learning platforms, as the page /admin does")
    .addHelpText("after", '\nGive it the environment of "querymark serve", which may be running.');
  const changes = (["deactivate", "activate", "remove"] as const).map(changeCommand);
  for (const command of [
    secretCommand(),
    inviteCommand(),
    withdrawCommand(),
    listCommand(),
    addCommand(),
    ...changes,
  ]) {
    admin.addCommand(command);
  }
  return admin;
}
