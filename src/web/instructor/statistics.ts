import { Router } from "express";
import { classList } from "../../course/class-list.js";
import { questionStatistics } from "../../course/statistics.js";
import { launchedActivity, sayTo, show, type DeskContext } from "./desk.js";
import { titledItems, withPlace } from "./presenting.js";

export function statisticsRoutes(context: DeskContext): Router {
  return Router().get("/statistics", async (_req, res) => {
    const say = sayTo(res);
    const activity = await launchedActivity(context.store, res);
    const rows = await classList(context, activity, undefined);
    const questions = (await titledItems(context.store, activity)).map((item, index) => {
      const { histogram, mistakes, ...figures } = questionStatistics(
        rows.flatMap(({ standing }) => standing.questions[index] ?? []),
      );
      const tallest = Math.max(...histogram, 1);
      return {
        ...item,
        ...figures,
        bars: histogram.map((count, bin) => {
          // The content security policy allows no style attribute, so each bar is a rectangle from 0 to 100.
          const height = count && Math.max(Math.round((count / tallest) * 100), 2);
          const range = bin === 10 ? "100 %" : say("statistics.range", { from: bin * 10, to: bin * 10 + 10 });
          return { count, height, top: 100 - height, label: bin * 10, words: say("statistics.bar", { count, range }) };
        }),
        mistakes: mistakes.map(({ text, students, attempts, example }) => ({
          text: text[res.locals.locale],
          students,
          attempts,
          example: withPlace(example.attempt.answer, example.span),
        })),
      };
    });
    show(res, "statistics", { title: say("desk.tab.statistics"), section: "statistics", activity, questions });
  });
}
