import { Command } from "commander";
import { dataOption, withStore, type DataOptions } from "./with-store.js";

const HELP = `
Stop every instance first, and give this command the environment that they will have. The new key is
ENCRYPTION_KEY, or else the file encryption-key in the data folder, which is made if it is missing.
Questions, answers, marks, waiting scores and registrations stay as they are.

Environment:
  OLD_ENCRYPTION_KEY  the key until now. With it, nothing changes for the LMS`;

export function rekeyCommand(): Command {
  return new Command("rekey")
    .description("change the encryption key, or replace one that is lost")
    .option("--lost", "do without the old key: each platform gets a new key pair, which its LMS fetches by itself")
    .addOption(dataOption())
    .addHelpText("after", HELP)
    .action((options: DataOptions & { lost?: boolean }) =>
      withStore(options, "edit", async (store, name) => {
        const { isLocked, rekey } = await import("../lti/encryption-key.js");
        const { KEY_FILE, presentKey } = await import("../web/operations/encryption-key.js");
        const { persistentSecret } = await import("../web/secrets.js");
        const { readKeySettings } = await import("../web/settings.js");
        const settings = readKeySettings({ ...process.env, DATA_DIR: options.data ?? process.env.DATA_DIR });
        const [present, old] = [presentKey(settings), settings.oldEncryptionKey];
        const source = settings.encryptionKey ? "ENCRYPTION_KEY" : `the file ${KEY_FILE} in ${settings.dataDir}`;

        if (present !== undefined && !(await isLocked(store, [present]))) {
          const advice = settings.encryptionKey ? "set it to the new key" : "move that file away";
          return console.log(`Nothing was changed: ${name} already opens with ${source}. For another key, ${advice}.`);
        }
        const known = [present, old].filter((key) => key !== undefined);
        if (!options.lost && (await isLocked(store, known))) {
          const fault = old ? "OLD_ENCRYPTION_KEY does not open the stored keys" : "OLD_ENCRYPTION_KEY is not set";
          throw new Error(`Nothing was changed: ${fault}. Set it to the key until now, or add --lost if that is gone.`);
        }

        const renewed = await rekey(store, present ?? persistentSecret(settings.dataDir, KEY_FILE), old);
        console.log(`${name} now opens with ${source}. Keep a copy of that key.`);
        for (const platform of renewed) console.log(`${platform} has a new key pair, which it fetches from /lti/keys.`);
      }),
    );
}
