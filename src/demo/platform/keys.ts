import { exportJWK, generateKeyPair, SignJWT, type JWK, type JWTPayload } from "jose";
import { randomId } from "../../course/ids.js";

export interface SigningKey {
  readonly jwk: JWK;
  /** `kid` is the key that the token claims to be signed with. */
  sign(claims: JWTPayload, kid?: string): Promise<string>;
}

export async function createSigningKey(): Promise<SigningKey> {
  const { publicKey, privateKey } = await generateKeyPair("RS256");
  const jwk = { ...(await exportJWK(publicKey)), kid: randomId(), alg: "RS256", use: "sig" };
  return {
    jwk,
    sign: (claims, kid = jwk.kid) =>
      new SignJWT(claims).setProtectedHeader({ alg: "RS256", typ: "JWT", kid }).sign(privateKey),
  };
}
