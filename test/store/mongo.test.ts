import { expect, test } from "@jest/globals";
import mongoose from "mongoose";
import { openMongoStore } from "../../src/store/mongo/store.js";
import { openStore } from "../../src/store/open.js";
import { describeWithMongo, scratchDatabase } from "../support/mongo.js";
import { describeStoreContract } from "./contract.js";

describeWithMongo("on a MongoDB server", () => {
  describeStoreContract("MongoDB", async () => {
    const { uri, drop } = scratchDatabase();
    return { connect: () => openMongoStore(uri), destroy: drop };
  });

  test("another program's collections are left alone", async () => {
    const { uri, drop } = scratchDatabase();
    const connection = await mongoose.createConnection(uri).asPromise();
    const store = await openStore({ mongodbUri: uri });
    try {
      await connection.collection("sessions").insertOne({ expiresAt: 1 });
      expect(await store.collectionNames()).toEqual(["meta"]);
      await store.purgeExpired();
      expect(await connection.collection("sessions").countDocuments()).toBe(1);
    } finally {
      await Promise.all([store.close(), connection.destroy()]);
      await drop();
    }
  });
});

test.each(["mongodb://user:hunter2@/db", "mongodb://user:hunter2@a@/db?x=hunter2", "mongodb://user:hunter2%@/db"])(
  "%s is refused without its password",
  async (mongodbUri) => {
    const message = await openStore({ mongodbUri }).then(String, (error) => error.message);
    expect(message).toMatch(/^Cannot open mongodb:\/\/\/db: ./);
    expect(message).not.toContain("hunter2");
  },
);
