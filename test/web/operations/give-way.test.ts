import { expect, jest, test } from "@jest/globals";
import express from "express";
import request from "supertest";
import { giveWay } from "../../../src/web/operations/give-way.js";

test.each([
  ["passes at once while the process is calm", [0.3], 1],
  ["waits until it is calm again", [1, 0.9, 0.3], 3],
  ["passes in the end if it stays busy", [1], 10],
])("a request %s", async (_, shares, looks) => {
  const share = jest.fn(() => (shares.length > 1 ? shares.shift() : shares[0])!);
  await request(express().get("/", giveWay(share, 1), (_req, res) => void res.send("news")))
    .get("/")
    .expect("news");
  expect(share).toHaveBeenCalledTimes(looks);
});
