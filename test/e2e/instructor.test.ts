import { afterAll, beforeAll, expect, test } from "@jest/globals";
import type { CampusLink } from "../../src/demo/platform/campus.js";
import { describeInBrowser } from "../support/browser.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";
import { codeRunnerXml, openLink } from "../support/desk.js";
import { deskIn, upload } from "../support/desk-window.js";
import { eventually } from "../support/eventually.js";

const LIBRARY = `CREATE TABLE book (id INTEGER PRIMARY KEY, title TEXT NOT NULL, price DECIMAL(6, 2));
CREATE TRIGGER noted AFTER INSERT ON book BEGIN SELECT 1; END;
INSERT INTO book VALUES (1, 'Sample one', 12.5), (2, 'Sample two', 40);`;

describeInBrowser("the instructor's desk, in a cross-site frame", (openWindow) => {
  let demo: TestDemo;
  beforeAll(async () => void (demo = await startTestDemo()));
  afterAll(() => demo.close());

  async function visit(path: string, userId = demo.instructor.id) {
    const page = await openWindow({ viewport: { width: 1100, height: 800 }, timezoneId: "Europe/Berlin" });
    await page.goto(`${demo.platform.url}/as/${userId}/courses/${path}`);
    return page;
  }
  const open = async ({ id, course }: CampusLink, userId?: string) =>
    deskIn(await visit(`${course.id}/links/${id}`, userId));

  test("from Add activity to a working question on a new database", async () => {
    const page = await visit("1");
    await page.getByRole("link", { name: "Add activity" }).click();
    const { tool, button, link, field, write, see, follow, look } = await deskIn(page);
    await look("picker-empty");
    await field("Name of the activity").fill("Books");
    await follow(button("Write a question"));
    await look("question-new");
    await field("Database").selectOption("new");
    await write("Tables and rows", LIBRARY.replace("(6, 2));", "(6, 2) REFERENCES nowhere);"));
    await follow(button("Read the database"));
    await see(/nowhere/, tool.locator(".field-error"));
    await look("question-database");
    await write("Tables and rows", LIBRARY);
    await follow(button("Read the database"));
    await see("1 item was skipped");

    await follow(button("Save question"));
    const scolded = () =>
      Promise.all([tool.getByText("Fill this in.").count(), tool.locator("[aria-invalid]").count()]);
    await tool.locator(".cm-content[aria-invalid]").waitFor();
    expect(await scolded()).toEqual([3, 3]);
    await look("question-empty");
    await field("Title").fill("Dear books");
    await field("Question").fill("List the `title` of each book that costs more than 20.");
    await write("Reference", "SELECT titel FROM book WHERE price > 20");
    await see("line 1, column 8");
    expect(await scolded()).toEqual([0, 0]);
    expect(await tool.locator(".cm-mistake").innerText()).toBe("titel");
    await write("Reference", "SELECT title FROM book WHERE price > 50 LIMIT 1");
    await follow(button("Save question"));
    await see("returns no rows", tool.getByRole("alert"));
    await see("no fixed order", tool.getByRole("alert"));
    await look("question-warned");
    await write("Reference", "SELECT title FROM book WHERE price > 20");
    await see("Sample two");
    await see("Difficulty: 7.");
    await see("Typical mistake");
    await write("Try an answer", "SELECT title FROM book WHERE price < 20");
    await see("8.57 of 10 points");
    await tool.getByText("More options").click();
    await field("Scale").fill("2,5");
    await see("7.5 of 10 points");
    await look("question-tried");
    await tool.getByText("Required and forbidden constructs").click();
    await field("SELECT *").selectOption("forbidden");
    await tool.getByText("Costs of edits").click();
    await field("WHERE").fill("2");
    await see("5 of 10 points", tool.getByRole("status").filter({ hasText: /^5 of/ }));
    await look("question-options");
    await follow(button("Save question"));

    await field("Search questions").fill("alphabetical");
    await button("Add The fleet").waitFor({ state: "detached" });
    await button("Add Islands").click();
    await button("Move Islands up").click();
    await button("Move Islands up").and(tool.locator(":disabled")).waitFor();
    await field("Points for Islands").fill("5");
    await tool.getByText("Attempts, times and feedback").click();
    await field("Attempts for each question").fill("2");
    await field("Closes").fill("2040-01-31T23:59");
    expect(await field("Time zone").inputValue()).toBe("Europe/Berlin");
    await look("picker-filled");
    await button("Add to the course").click();
    await link("Open Books").click();
    await page.waitForURL(/links\/\d+$/);
    const home = await deskIn(page);
    await home.see("31 Jan 2040, 23:59 CET");
    expect(await home.tool.locator("h2").allInnerTexts()).toEqual(["Islands 5 points", "Dear books 10 points"]);
    await home.look("home");

    const added = demo.platform.campus.linksOf(demo.course).at(-1)!;
    const question = /questions\/(\w+)/.exec((await home.link("Edit Dear books").getAttribute("href"))!)![1]!;
    await (await openLink(demo, added, demo.student)).answer(question, "SELECT title FROM book WHERE price < 20");
    expect(added.lineItem?.scoreMaximum).toBe(15);
    await eventually(() => expect(added.lineItem?.results.get(demo.student.id)?.points).toBeCloseTo(5));
  });

  test("databases and questions come and go as files", async () => {
    const { link: sheet } = await demo.addActivity(["SELECT name FROM ferry"]);
    const { tool, button, link, field, see, follow, downloaded, look } = await open(sheet);
    await follow(link("Bank"));
    await look("bank");
    await follow(link("New database"));
    await look("database-new");
    await field("Or choose a file").setInputFiles(upload("Library.sql", Buffer.from(`\ufeff${LIBRARY}`, "utf16le")));
    await follow(button("Read the database"));
    await see("noted", tool.locator("#skipped"));
    await tool.getByText("Load rows from CSV files").click();
    await field("Files").setInputFiles(upload("book.csv", "id;title;price\n1;Sample;1.250"));
    await follow(button("Load the rows"));
    await see("can mean 1.25 or 1250");
    await look("database");
    await field("Files").setInputFiles(
      upload("Book.csv", Buffer.from("Stock\r\nID;Title;Price\r\n1;Käse;1.250,5\r\n", "latin1")),
    );
    await follow(button("Load the rows"));
    expect(await tool.locator(".grid td").allInnerTexts()).toEqual(["1", "Käse", "1250.5"]);

    await follow(link("Bank"));
    await follow(link("Import a file"));
    await look("import");
    await field("File").setInputFiles(upload("export.xml", codeRunnerXml()));
    await follow(button("Import"));
    expect(await tool.locator("#imported .badge").allInnerTexts()).toEqual(["Skipped", "Skipped", "Added"]);
    await look("imported");
    await follow(link("Continue"));
    await field("Search questions").fill("cheap");
    await link("Question 1").waitFor({ state: "detached" });
    await button("Tick all").click();
    const file = await downloaded(button("Export the ticked questions"));
    expect(file).toContain("title: Cheap tea");
    await follow(link("Import a file"));
    await field("File").setInputFiles(upload("questions.yaml", file));
    await follow(button("Import"));
    await see("Already there");
  });

  test("class, review, override, regrade, statistics and export", async () => {
    const { activity, link: sheet } = await demo.addActivity([
      "SELECT name FROM ferry WHERE seats = (SELECT MAX(seats) FROM ferry)",
      "SELECT name FROM ferry WHERE built > 2010",
    ]);
    const [largest, modern] = activity.items.map(({ questionId }) => questionId) as [string, string];
    const students = Array.from({ length: 4 }, () => demo.newStudent());
    const answers = [
      [
        "SELECT name FROM ferry WHERE seats = (SELECT seats FROM ferry ORDER BY seats + 0 DESC LIMIT 1)",
        "SELECT name FROM ferry WHERE built >= 2010",
      ],
      [
        "select f.name from ferry f where (select seats from ferry order by seats + 0 desc limit 1) = f.seats",
        "SELECT name FROM ferry WHERE built >= 2010",
      ],
      ["SELECT name FROM ferry", "SELECT name FROM ferry WHERE built > 2010"],
    ];
    demo.platform.interceptors.post(`/lti/lineitems/${sheet.id}/scores`, (_req, res, next) =>
      refusing ? void res.status(400).end() : next(),
    );
    let refusing = true;
    for (const [at, [first, second]] of answers.entries()) {
      const student = await openLink(demo, sheet, students[at]);
      await student.answer(largest, first!);
      await student.answer(modern, second!);
    }
    const gradebook = (at: number) => sheet.lineItem!.results.get(students[at]!.id);

    const { tool, button, link, field, write, see, follow, downloaded, look } = await open(sheet);
    await eventually(async () => {
      await follow(link("Class"));
      expect(await tool.getByText("Refused", { exact: true }).count()).toBe(3);
      expect(await tool.getByRole("link", { name: "Review 2" }).count()).toBe(1);
    });
    await follow(button("Reload the list"));
    await see("not started", tool.getByRole("row", { name: students[3]!.name }));
    await look("class");
    refusing = false;
    await follow(button("Send again").first());
    await follow(button("Try again now"));
    await eventually(() => expect(sheet.lineItem!.results.size).toBe(3));

    await follow(link(/^Review/));
    await see("2 students");
    await tool.getByText("1 equivalent spelling").click();
    await look("review");
    await follow(button("Accept as another reference"));
    await see("Nothing to review");
    await eventually(() => expect([0, 1].map((at) => gradebook(at)!.points! > 18)).toEqual([true, true]));

    await follow(link("Class"));
    await follow(link(students[0]!.name));
    const second = tool.locator(`#question-${modern}`);
    await second.getByText("Set points and a comment").click();
    await second.getByLabel("Points (of 10)").fill("9,5");
    await second.getByLabel("Comment").fill("Nearly <right>.");
    await follow(second.getByRole("button", { name: "Set points" }));
    await tool.getByText("Extra time or attempts").click();
    await field("Extra minutes").fill("30");
    await follow(button("Save extension"));
    await second.getByText("The path").click();
    await look("student");
    await eventually(() =>
      expect(gradebook(0)).toMatchObject({ points: 19.5, comment: expect.stringContaining("Nearly <right>.") }),
    );

    await follow(link("Statistics"));
    await see("100 %: 2");
    await see("2 students", tool.locator("li", { hasText: "built >= 2010" }));
    await look("statistics");

    await follow(link("Questions"));
    await follow(link("Edit Question 2"));
    await write("Reference", "SELECT name FROM ferry WHERE built >= 2010");
    await follow(button("Save question"));
    await see("1 student gains points");
    expect(await tool.locator("tbody th").allInnerTexts()).toEqual([students[2]!.name, students[1]!.name]);
    await look("regrade");
    await follow(button("Save and regrade"));
    await see("All attempts are regraded");
    await eventually(() => expect([0, 1].map((at) => gradebook(at)?.points)).toEqual([19.5, 20]));

    await follow(link("Class"));
    expect(await downloaded(link("Marks (CSV)"))).toContain(
      `"${students[0]!.name}","${students[0]!.id}",10,9.5,19.5,20`,
    );
    await follow(link("Changed marks"));
    await see("Set by hand");
    await look("changes");
  });

  test("a copied course gets its questions with one click, in German too", async () => {
    const teacher = demo.platform.campus.enrol(
      demo.course,
      demo.platform.campus.addUser("Test teacher", "de"),
      "Instructor",
    );
    await openLink(demo, demo.platform.campus.linksOf(demo.course)[0]!, teacher);
    const page = await visit("1", teacher.id);
    await page.getByRole("button", { name: "Copy this course" }).click();
    await page.getByRole("link", { name: "Joins" }).click();
    const { button, link, see, follow, look } = await deskIn(page);
    await look("copy-de");
    await follow(button("Fragen übernehmen"));
    await follow(link("Home ports bearbeiten"));
    await look("question-de");
    await follow(link("Teilnehmende"));
    await see(/Begonnen: 0 von/);
    await look("class-de");
    await follow(link("Durchsicht"));
    await look("review-empty-de");

    await page.getByRole("link", { name: "Introduction to SQL (copy)" }).click();
    await page.getByRole("button", { name: "Duplicate First queries" }).click();
    await page.getByRole("link", { name: "First queries (copy)" }).click();
    await (await deskIn(page)).see("The fleet");
  });

  test("a new teacher asks for a copy, and the original's instructor allows it", async () => {
    const { campus } = demo.platform;
    const { link: original } = await demo.addActivity(["SELECT name FROM port"]);
    await openLink(demo, original);
    const course = campus.addCourse("Next term");
    const successor = campus.enrol(course, campus.addUser("Test successor"), "Instructor");
    const copied = campus.copyLink(original, course);
    const theirs = await open(copied, successor.id);
    await theirs.follow(theirs.button("Ask for a copy"));
    await theirs.look("copy-asked");
    const { button, link, follow, look } = await open(original);
    await look("copy-request");
    await follow(button("Allow the copy"));
    expect((await openLink(demo, copied, successor)).page.text).toContain("SELECT name FROM port");
    await follow(link("Settings"));
    await look("settings");
  });
});
