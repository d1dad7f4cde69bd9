import { activity } from "./instructor/activity.js";
import { authoring } from "./instructor/authoring.js";
import { results } from "./instructor/results.js";

export const instructor = { ...activity, ...authoring, ...results };
