import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { BlockList, isIP } from "node:net";
import { RegistrationError } from "./errors.js";

function subnets(family: "ipv4" | "ipv6", ranges: readonly string[]): BlockList {
  const list = new BlockList();
  for (const [network = "", bits] of ranges.map((range) => range.split("/"))) {
    list.addSubnet(network, Number(bits), family);
  }
  return list;
}

const SPECIAL_V4 = subnets("ipv4", [
  ...["0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24"],
  ...["192.0.2.0/24", "192.168.0.0/16", "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24", "224.0.0.0/3"],
]);
const GLOBAL_V6 = subnets("ipv6", ["2000::/3"]);
// Teredo and 6to4 carry an IPv4 address, which may be any.
const SPECIAL_V6 = subnets("ipv6", ["2001::/23", "2001:db8::/32", "2002::/16"]);

export function isPublicAddress(address: string): boolean {
  if (isIP(address) === 4) return !SPECIAL_V4.check(address, "ipv4");
  return isIP(address) === 6 && GLOBAL_V6.check(address, "ipv6") && !SPECIAL_V6.check(address, "ipv6");
}

/** The addresses of a URL that an LMS has named. Unless `allowPrivate`, all must be public and the URL https. */
export async function checkedAddresses(url: URL, allowPrivate: boolean): Promise<LookupAddress[]> {
  const addresses = await lookup(url.hostname.replace(/^\[|\]$/g, ""), { all: true }).catch(() => {
    throw new RegistrationError("unreachable", `The name ${url.hostname} was not found.`);
  });
  if (allowPrivate) return addresses;
  if (!addresses.every(({ address }) => isPublicAddress(address))) {
    throw new RegistrationError("private-address", url.origin);
  }
  if (url.protocol !== "https:") throw new RegistrationError("not-https", url.origin);
  return addresses;
}

/** Unless its admin has said otherwise, Moodle asks nothing of a private address, or of a port other than the web's. */
export async function moodleMayBlock(publicUrl: string): Promise<boolean> {
  const url = new URL(publicUrl);
  if (!["", "80", "443"].includes(url.port)) return true;
  const addresses = await checkedAddresses(url, true).catch(() => []);
  return addresses.some(({ address }) => !isPublicAddress(address));
}
