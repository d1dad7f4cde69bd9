// An exam on loopback: students arrive at an even pace, however slow the tool gets, and each launches, saves a draft,
// submits one answer and waits for news as the page does. Build first, then:
//   node test/bench/load                       1,000 students in a minute
//   node test/bench/load --rates 30,50,70      students a second, 20 s each on a new tool, until one does not hold
// Also: --students N, --seconds N, --dialect NAME, --profile FOLDER (the tool's CPU profiles).
import { availableParallelism, cpus, loadavg } from "node:os";
import { setTimeout } from "node:timers/promises";
import { parseArgs } from "node:util";
import { prepareQuestion } from "../../../dist/grading/question.js";
import { startCampus } from "./campus.js";
import { Student } from "./student.js";

const TARGET = { markMs: 300, bytes: 1e9 };
/** After the last arrival. A tool that needs longer to deliver has not kept up. */
const DELIVERY_MS = 10_000;
/** However a round goes, it is over this long after the last arrival. */
const OVERTIME_MS = 180_000;

const text = { type: "string" };
const { values: options } = parseArgs({
  options: { students: text, seconds: text, rates: text, dialect: text, profile: text },
});

function bounded(name, value, max) {
  if (Number(value) >= 1 && Number(value) <= max) return Number(value);
  throw new RangeError(`--${name} must be from 1 to ${max}.`);
}

function percentiles(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1] ?? NaN;
  const words = [0.5, 0.95, 0.99, 1].map((share) => `p${share * 100} ${at(share).toFixed(0)}`).join(", ");
  return { p95: at(0.95), words: `${words} ms` };
}

async function sit(platform, seat, measured) {
  const student = new Student();
  try {
    const arrived = performance.now();
    await student.launch(platform, { user: seat.user, course: seat.exam.course, link: seat.exam.link });
    measured.launches.push(performance.now() - arrived);
    await student.ask("draft", seat.answer);
    const submitted = performance.now();
    await student.submit(seat.answer, () => measured.marks.push(performance.now() - submitted));
  } catch ({ message }) {
    measured.failures[message] = (measured.failures[message] ?? 0) + 1;
  } finally {
    student.agent.destroy();
  }
}

const resultOf = ({ exam, user }) => exam.link.lineItem.results.get(user.id);

/** How many cells of the gradebook hold what the library, without the tool, gives the answer. */
function countRight(exams, seats) {
  const questions = new Map(exams.map((exam) => [exam, prepareQuestion(exam.settings)]));
  const expected = ({ exam, answer }) => questions.get(exam).grade(answer).points;
  return seats.filter((seat) => Math.abs(resultOf(seat)?.points - expected(seat)) < 0.011).length;
}

async function round(students, seconds) {
  const { platform, exams, usage, stop } = await startCampus(options);
  const { campus } = platform;
  const seats = Array.from({ length: students }, (_, n) => {
    const exam = exams[n % exams.length];
    const user = campus.enrol(exam.course, campus.addUser(`Test student ${n}`), "Learner");
    return { exam, user, answer: exam.nextAnswer() };
  });
  const watchdog = globalThis.setTimeout(
    () => {
      console.error("The round did not end in time.");
      process.exit(1);
    },
    seconds * 1000 + OVERTIME_MS,
  );

  const measured = { launches: [], marks: [], failures: {} };
  const [before, loadBefore, start] = [await usage(), loadavg()[0], performance.now()];
  const sitting = [];
  for (const [n, seat] of seats.entries()) {
    const wait = start + (n * seconds * 1000) / students - performance.now();
    if (wait > 0) await setTimeout(wait);
    sitting.push(sit(platform, seat, measured));
  }
  const lastArrival = performance.now();
  while (!seats.every(resultOf) && performance.now() < start + seconds * 1000 + DELIVERY_MS) await setTimeout(50);
  const [delivered, lagMs] = [seats.filter(resultOf).length, performance.now() - lastArrival];
  const { unexamined } = await usage();
  await Promise.all(sitting);
  const [after, loadAfter] = [await usage(), loadavg()[0]];
  const complaints = await stop();
  clearTimeout(watchdog);

  const right = countRight(exams, seats);
  const marks = percentiles(measured.marks);
  const complete = [measured.marks.length, delivered, right].every((count) => count === students);
  const failures = Object.entries(measured.failures).map(([message, count]) => `${count} × ${message}`);
  const holds = complete && failures.length === 0 && marks.p95 < TARGET.markMs && after.bytes < TARGET.bytes;
  console.log(`
${students} students in ${seconds} s (${(students / seconds).toFixed(1)} a second): ${holds ? "holds" : "DOES NOT HOLD"}
  submit to mark   ${marks.words} (${measured.marks.length} marks)
  launch to page   ${percentiles(measured.launches).words}
  gradebook        ${delivered} scores ${(lagMs / 1000).toFixed(1)} s after the last arrival; in the end ${right} are right
  counterexamples  ${unexamined} searches were still due then
  the tool         ${(after.bytes / 1e6).toFixed(0)} MB at most, ${(((after.cpuSeconds - before.cpuSeconds) * 1000) / students).toFixed(1)} ms of CPU a student
  failures         ${failures.join("; ") || "none"}; ${complaints.length} warnings in the log ${complaints[0] ?? ""}
  load average     ${loadBefore.toFixed(1)} before, ${loadAfter.toFixed(1)} after`);
  return holds;
}

for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
console.log(`Node ${process.version}, ${availableParallelism()} cores (${cpus()[0]?.model})`);
if (options.rates) {
  const seconds = bounded("seconds", options.seconds ?? 20, 120);
  const rates = options.rates.split(",").map((rate) => bounded("rates", rate, 500));
  let highest;
  for (const rate of rates.sort((a, b) => a - b)) {
    if (!(await round(Math.round(rate * seconds), seconds))) break;
    highest = rate;
  }
  console.log(highest ? `\nThe highest rate that held: ${highest} students a second.` : "\nNo rate held.");
} else {
  const students = Math.round(bounded("students", options.students ?? 1000, 20_000));
  process.exitCode = (await round(students, bounded("seconds", options.seconds ?? 60, 600))) ? 0 : 1;
}
