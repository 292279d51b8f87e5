// How all sites come to know the union of their names. A site with exactly the hub's names needs no message.
import { Names } from "../graph/names.js";
import type { Codec } from "../wire/coder.js";
import { codeNames } from "../wire/name-set.js";
import type { Network } from "./network.js";

/** One set of names, or the left side's and the right side's. */
type Sets = readonly Names[];

const MOST_BYTES = 2 ** 30;

function setsCodec(known: Sets): Codec<Sets> {
  return (coder, sets) => known.map((names, side) => codeNames(coder, names, sets?.[side]));
}

const union = (a: Sets, b: Sets): Sets => a.map((names, side) => names.union(b[side]));
const without = (a: Sets, b: Sets): Sets => a.map((names, side) => names.without(b[side]));
const none = (like: Sets): Sets => like.map(() => new Names());

/** The hub's part. `same` says which of the other sites have exactly its names. */
export async function mergeNames(network: Network, mine: Sets, same: readonly boolean[]): Promise<Sets> {
  const { channels } = network;
  for (const [i, channel] of channels.entries())
    if (!same[i]) network.send(channel, "names", setsCodec(none(mine)), mine);
  const shared: Sets[] = [];
  for (const [i, channel] of channels.entries()) {
    shared.push(
      same[i] ? mine : union(mine, await network.receive(channel, "more names", setsCodec(mine), MOST_BYTES)),
    );
  }
  const all = shared.reduce(union, mine);
  if (channels.length > 1) {
    channels.forEach((channel, i) =>
      network.send(channel, "others' names", setsCodec(shared[i]), without(all, shared[i])),
    );
  }
  return all;
}

/** The part of a site that is not the hub. */
export async function joinNames(network: Network, mine: Sets, same: boolean, siteCount: number): Promise<Sets> {
  const [hub] = network.channels;
  let shared = mine;
  if (!same) {
    const theirs = await network.receive(hub, "names", setsCodec(none(mine)), MOST_BYTES);
    shared = union(theirs, network.send(hub, "more names", setsCodec(theirs), without(mine, theirs)));
  }
  return siteCount === 2
    ? shared
    : union(shared, await network.receive(hub, "others' names", setsCodec(shared), MOST_BYTES));
}
