export { feedbackFor } from "./grading/feedback.js";
export { prepareQuestion } from "./grading/question.js";
export type {
  Clause,
  Construct,
  ConstructRule,
  CostOverrides,
  Deduction,
  Family,
  Feedback,
  FeedbackItem,
  FeedbackLevel,
  Finding,
  Grade,
  GradeOptions,
  PatternEdit,
  PreparedQuestion,
  Preset,
  QuestionSettings,
  Step,
} from "./grading/types.js";
export type { Dialect } from "./sql/dialect.js";
export { QuerymarkError, type QuerymarkErrorCode } from "./sql/errors.js";
export type { Span } from "./sql/node.js";
export type { Locale, Wording } from "./sql/wording.js";
