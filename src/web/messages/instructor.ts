import { activity } from "./instructor/activity.js";

export const instructor = { ...activity };
