// Compiled and run against the installed package by .ci/packed-install.
import { feedbackFor, prepareQuestion, type Grade } from "querymark";

const grade: Grade = prepareQuestion({
  dialect: "postgresql",
  schema: "CREATE TABLE item (name TEXT, price INTEGER)",
  references: ["SELECT name FROM item WHERE price > 5"],
  maxPoints: 7,
}).grade("SELECT name FROM item");

if (feedbackFor(grade, "hints").points !== 4) throw new Error(`Expected 4 points, not ${grade.points}.`);
