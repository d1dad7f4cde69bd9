import type { Feedback } from "../../grading/types.js";

interface Term {
  readonly sign: "" | "−" | "×" | "=" | "≈" | "→";
  readonly value: number;
  readonly label: "max" | "distance" | "scale" | "needless" | "deductions" | "retries" | "points" | "floor";
}

interface Reckoning {
  readonly maxPoints: number;
  readonly points: number;
  readonly retryPenalty: number;
  /** Set if the distance is waived: what needless parts still cost. */
  readonly trusted: { readonly needless: number } | undefined;
}

const rounded = (value: number): number => Math.round(value * 100) / 100;

/** `points = max − distance × scale − …`, with an equals sign only where the rounded figures on show add up. */
export function formulaOf(feedback: Feedback, { maxPoints, points, retryPenalty, trusted }: Reckoning): Term[] {
  // The question's points may have changed since it was marked.
  const factor = maxPoints / feedback.maxPoints;
  const [distance, scale] = [rounded(feedback.distance), rounded(feedback.scale * factor)];
  const deductions = feedback.deductions.reduce((sum, { pointsLost }) => sum + pointsLost * factor, 0);
  const losses = (
    [
      { sign: "−", value: rounded(trusted?.needless ?? 0), label: "needless" },
      { sign: "−", value: rounded(deductions), label: "deductions" },
      { sign: "−", value: retryPenalty, label: "retries" },
    ] as const
  ).filter(({ value }) => value > 0);
  const byDistance: Term[] = [
    { sign: "−", value: distance, label: "distance" },
    { sign: "×", value: scale, label: "scale" },
  ];

  const sum = losses.reduce((rest, { value }) => rest - value, maxPoints - (trusted ? 0 : distance * scale));
  const gap = Math.abs(sum - points);
  const isFloored = points === 0 && gap > 0.005 * distance + 0.01;
  return [
    { sign: "", value: maxPoints, label: "max" },
    ...(trusted ? [] : byDistance),
    ...losses,
    {
      sign: isFloored ? "→" : gap < 0.005 ? "=" : "≈",
      value: points,
      label: isFloored && sum < 0 ? "floor" : "points",
    },
  ];
}
