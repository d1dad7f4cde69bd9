import { Command } from "commander";
import { dataOption, withStore, type DataOptions } from "./with-store.js";

const ID = ["<userId>", "as querymark student find prints it"] as const;

const personalData = (): Promise<typeof import("../course/personal-data.js")> => import("../course/personal-data.js");
const print = (value: unknown): void => console.log(JSON.stringify(value, undefined, 2));
const unknown = (userId: string): Error =>
  new Error(`Nothing is stored for ${JSON.stringify(userId)}. Take the userId that querymark student find prints.`);
const listed = (counts: [string, number][]): string => counts.map(([name, count]) => `${count} in ${name}`).join(", ");

export function studentCommand(): Command {
  const student = new Command("student").description("find, export or erase one person's data");

  student
    .command("find")
    .description("list the people who match, with their userId, as JSON")
    .argument("<text>", "the person's id in the LMS, or a part of their name")
    .addOption(dataOption())
    .action(async (text: string, options: DataOptions) => {
      const { findPeople } = await personalData();
      const people = await withStore(options, "edit", (store) => findPeople(store, text));
      if (people.length === 0) throw new Error(`Nobody matches ${JSON.stringify(text)}.`);
      print(people);
    });

  student
    .command("export")
    .description("print what is stored about one person, as JSON that they may be given")
    .argument(...ID)
    .addOption(dataOption())
    .action(async (userId: string, options: DataOptions) => {
      const { exportPerson } = await personalData();
      const data = await withStore(options, "edit", (store) => exportPerson(store, userId));
      if (Object.keys(data).length === 0) throw unknown(userId);
      print({ userId, exportedAt: new Date().toISOString(), data });
    });

  student
    .command("erase")
    .description("delete one person's name, answers and marks for good; the LMS's gradebook keeps its own")
    .argument(...ID)
    .addOption(dataOption())
    .option("--yes", "do it; without this, only say what would go")
    .action(async (userId: string, options: DataOptions & { yes?: boolean }) => {
      const { erasePerson, exportPerson } = await personalData();
      await withStore(options, "edit", async (store) => {
        const found = Object.entries(await exportPerson(store, userId));
        if (found.length === 0) throw unknown(userId);
        if (options.yes) return console.log(`Erased ${listed(Object.entries(await erasePerson(store, userId)))}.`);
        const counts = listed(found.map(([name, documents]) => [name, documents.length]));
        throw new Error(`Nothing was erased. With --yes, these records go for good: ${counts}.`);
      });
    });
  return student;
}
