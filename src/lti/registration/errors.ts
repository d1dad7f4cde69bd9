type RegistrationErrorCode =
  | "no-invitation"
  | "not-from-lms"
  | "private-address"
  | "not-https"
  | "unreachable"
  | "redirect"
  | "refused"
  | "bad-answer"
  | "wrong-issuer";

/** A Dynamic Registration that failed. The page takes its words from the code; `detail` is plain text. */
export class RegistrationError extends Error {
  override readonly name = "RegistrationError";

  constructor(
    readonly code: RegistrationErrorCode,
    readonly detail?: string,
  ) {
    super(detail === undefined ? code : `${code}: ${detail}`);
  }
}
