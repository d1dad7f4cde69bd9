import mongoose from "mongoose";
import { randomId } from "../../src/course/ids.js";
import { describeIf } from "./describe-if.js";

const server = process.env.TEST_MONGODB_URI;

/** As `describe`, but without a server it is skipped aloud, or fails if CI is set. */
export function describeWithMongo(name: string, tests: () => void) {
  describeIf(Boolean(server), `"${name}" needs a MongoDB server in TEST_MONGODB_URI.`)(name, tests);
}

/** A database of its own on that server. The one that the URI names is never touched. */
export function scratchDatabase() {
  const uri = server!.replace(/^([^/]*\/\/[^/?]*)[^?]*/, `$1/querymark_test_${randomId()}`);
  return {
    uri,
    async drop() {
      const connection = await mongoose.createConnection(uri).asPromise();
      await connection.dropDatabase().finally(() => connection.destroy());
    },
  };
}
