import express, { Router } from "express";
import { z } from "zod";
import { SCOPES } from "../../lti/vocabulary.js";
import type { CampusLink } from "./campus.js";
import type { PlatformState } from "./state.js";
import { requireScope } from "./tokens.js";

const scoreSchema = z
  .looseObject({
    userId: z.string(),
    timestamp: z.iso.datetime({ offset: true }).regex(/\.\d/, "needs sub-second precision"),
    scoreGiven: z.number().min(0).optional(),
    scoreMaximum: z.number().positive().optional(),
    comment: z.string().optional(),
    activityProgress: z.enum(["Initialized", "Started", "InProgress", "Submitted", "Completed"]),
    gradingProgress: z.enum(["FullyGraded", "Pending", "PendingManual", "Failed", "NotReady"]),
  })
  .refine(
    ({ scoreGiven, scoreMaximum }) => scoreGiven === undefined || scoreMaximum !== undefined,
    "scoreGiven needs scoreMaximum",
  );

export function lineItemUrl({ url, flavour }: PlatformState, link: CampusLink): string {
  return `${url}/lti/lineitems/${link.id}${flavour.lineItemQuery}`;
}

/** The score and result services of Assignment and Grade Services. */
export function scoreRoutes(state: PlatformState): Router {
  const parse = express.json({ type: "application/vnd.ims.lis.v1.score+json" });
  const router = Router().get("/lti/lineitems/:id/results", requireScope(state, SCOPES.results), (req, res) => {
    const lineItem = state.campus.links.get(String(req.params.id))?.lineItem;
    if (!lineItem) return void res.status(404).json({ error: "no such line item" });
    const results = [...lineItem.results].filter(([userId]) => userId === (req.query.user_id ?? userId));
    res.json(
      results.map(([userId, { given, points, comment }]) => ({ userId, resultScore: given ?? points, comment })),
    );
  });
  return router.post("/lti/lineitems/:id/scores", requireScope(state, SCOPES.score), parse, (req, res) => {
    const link = state.campus.links.get(String(req.params.id));
    if (!link?.lineItem) return void res.status(404).json({ error: "no such line item" });
    if (new URL(req.url, state.url).search !== state.flavour.lineItemQuery) {
      return void res.status(401).json({ error: "the line item's query was lost" });
    }
    const { data: score, error } = scoreSchema.safeParse(req.body);
    if (!score) return void res.status(400).json({ error: z.prettifyError(error) });

    const { results, history, scoreMaximum } = link.lineItem;
    const outcome = state.flavour.acceptScore(score, link, scoreMaximum, results.get(score.userId));
    if ("status" in outcome) return void res.status(outcome.status).json({ error: outcome.error });
    results.set(score.userId, outcome);
    history.push(score);
    res.status(204).end();
  });
}
