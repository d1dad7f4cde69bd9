import { expect, test } from "@jest/globals";
import { isPublicAddress, moodleMayBlock } from "../../../src/lti/registration/addresses.js";

// A pure function: nothing here is connected to.
test.each([
  ...[
    "127.0.0.1",
    "0.0.0.0",
    "10.1.2.3",
    "172.31.255.255",
    "192.168.0.1",
    "169.254.1.1",
    "100.64.0.1",
    "255.255.255.255",
  ],
  ...[
    "::",
    "::1",
    "fe80::1",
    "fd00::1",
    "::ffff:127.0.0.1",
    "::ffff:a00:1",
    "64:ff9b::a00:1",
    "2002:a00:1::",
    "no address",
  ],
])("%s is not public", (address) => expect(isPublicAddress(address)).toBe(false));

test.each(["11.0.0.0", "172.32.0.0", "100.128.0.0", "223.255.255.255", "2a00::1", "2001:638::1"])(
  "%s is public",
  (address) => expect(isPublicAddress(address)).toBe(true),
);

// Addresses in figures, so that no name is looked up either.
test.each([
  ["https://11.0.0.0", false],
  ["https://11.0.0.0:8443", true],
  ["https://10.1.2.3", true],
  ["http://[::1]", true],
])("that Moodle may block %s is %s", async (url, blocked) => expect(await moodleMayBlock(url)).toBe(blocked));
