import { Command } from "commander";
import { dataOption, withStore, type DataOptions } from "./with-store.js";

export function restoreCommand(): Command {
  return new Command("restore")
    .description("fill an empty store from a backup")
    .argument("<file>", "what querymark backup wrote")
    .addOption(dataOption())
    .option("--check", "only check that the file is whole")
    .action(async (file: string, options: DataOptions & { check?: boolean }) => {
      const { restoreBackup, verifyBackup } = await import("../store/backup.js");
      // First, so that a mistyped name leaves no new data folder behind.
      const { documents } = await verifyBackup(file);
      if (options.check) return console.log(`${file} is whole: ${documents} documents.`);
      await withStore(options, "fill", async (store, name) => {
        console.log(`Restored ${await restoreBackup(store, file)} documents into ${name}.`);
        console.log("Start Querymark with the old ENCRYPTION_KEY, or copy the file encryption-key to the data folder.");
        console.log('If that key is lost, run "querymark rekey --lost".');
      });
    });
}
