import { Command } from "commander";
import { dataOption, withStore, type DataOptions } from "./with-store.js";

/** The file is complete and can be restored, but does not show one moment. */
const EXIT_INCONSISTENT = 2;

export function backupCommand(): Command {
  return new Command("backup")
    .description("write all stored data to a file, which either kind of store can restore")
    .argument("<file>", "a new file, such as querymark.jsonl.gz")
    .addOption(dataOption())
    .action(async (file: string, options: DataOptions) => {
      const { writeBackup } = await import("../store/backup.js");
      await withStore(options, "read", async (store, name) => {
        const { documents, consistent } = await writeBackup(store, file);
        console.log(`Wrote ${documents} documents from ${name} to ${file}.`);
        console.log("It does not hold the encryption key. Keep ENCRYPTION_KEY or the file encryption-key as well.");
        if (consistent) return;
        console.error("querymark: the data changed while it was read, so the newest changes may be there in part.");
        process.exitCode = EXIT_INCONSISTENT;
      });
    });
}
