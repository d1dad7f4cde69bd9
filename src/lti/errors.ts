type LaunchErrorCode =
  | "bad-login"
  | "unknown-platform"
  | "inactive-platform"
  | "platform-error"
  | "no-token"
  | "login-expired"
  | "other-browser"
  | "keys-unreachable"
  | "bad-signature"
  | "wrong-issuer"
  | "wrong-audience"
  | "expired-token"
  | "wrong-nonce"
  | "bad-claims"
  | "anonymous"
  | "no-course"
  | "no-role";

/** A login or launch that must be refused. The page takes its words from the code; `detail` is plain text for an admin. */
export class LaunchError extends Error {
  override readonly name = "LaunchError";

  constructor(
    readonly code: LaunchErrorCode,
    readonly detail?: string,
  ) {
    super(detail === undefined ? code : `${code}: ${detail}`);
  }
}
