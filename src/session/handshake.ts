// After the hello: each site tells the hub what it holds, and the hub answers with what all of them hold together.
import { Graph } from "../graph/graph.js";
import { Hash, scramble } from "../graph/hash.js";
import type { Holding } from "../graph/holding.js";
import { MAX_EDGES, MAX_SITES } from "../graph/limits.js";
import type { Names } from "../graph/names.js";
import { Vertices } from "../graph/vertices.js";
import { type Codec, demand } from "../wire/coder.js";
import { codeCount } from "../wire/numbers.js";
import { joinNames, mergeNames } from "./name-agreement.js";
import { hashCodec, hashOfSets } from "./name-sets.js";
import type { Network } from "./network.js";
import { estimateShipping } from "./shipping-estimate.js";
import { NO_WEIGHTS, type WeightNeeds, combineNeeds, needsCodec, needsOf } from "./weight-scale.js";

const MOST_SHIP_BYTES = 2 ** 40;

/** The part of an inventory that adds up over sites. */
interface Stock {
  readonly edgeCount: number;
  /** About how many bytes shipping would take. */
  readonly shipBytes: number;
  /** False if the edges are too many to fetch from a database, or more than the site may reveal. */
  readonly shippable: boolean;
  readonly weights: WeightNeeds;
}

interface Inventory extends Stock {
  readonly nameHash: readonly number[];
}

/** What every site knows about the run. `shipBytes` is for sending all other sites' edges to the fullest. */
export interface Roster extends Stock {
  /** This site's number. The hub is site 0. */
  readonly site: number;
  /** For each site, whether it has any edges. */
  readonly holders: readonly boolean[];
  /** The site with the most edges. */
  readonly fullest: number;
  /** Whether this site has exactly the hub's names. */
  readonly sameNames: boolean;
}

export interface Agreement {
  readonly roster: Roster;
  readonly vertices: Vertices;
  /** The bytes on this site's links that went to agreeing on names. */
  readonly nameBytes: number;
}

/** What the hash of a site's names adds to its inventory. */
const NAME_HASH_BYTES = 8;

function stockCodec(weighted: boolean): Codec<Stock> {
  return (coder, stock) => ({
    edgeCount: codeCount(coder, MAX_SITES * 2 * MAX_EDGES, stock?.edgeCount),
    shipBytes: codeCount(coder, MOST_SHIP_BYTES, stock?.shipBytes),
    shippable: coder.flag(stock?.shippable),
    weights: weighted ? needsCodec(coder, stock?.weights) : NO_WEIGHTS,
  });
}

function inventoryCodec(weighted: boolean): Codec<Inventory> {
  return (coder, inventory) => {
    const stock = stockCodec(weighted)(coder, inventory);
    demand(
      stock.edgeCount <= 2 * MAX_EDGES && stock.shipBytes < MOST_SHIP_BYTES / (2 * MAX_SITES),
      "it claims too many edges",
    );
    return { ...stock, nameHash: hashCodec(coder, inventory?.nameHash) };
  };
}

function rosterCodec(weighted: boolean): Codec<Roster> {
  return (coder, roster) => {
    const siteCount = 2 + codeCount(coder, MAX_SITES - 2, roster && roster.holders.length - 2);
    return {
      ...stockCodec(weighted)(coder, roster),
      site: 1 + coder.uniform(siteCount - 1, roster && roster.site - 1),
      holders: Array.from({ length: siteCount }, (_, site) => coder.chance(0.9, roster?.holders[site])),
      fullest: coder.uniform(siteCount, roster?.fullest),
      sameNames: coder.flag(roster?.sameNames),
    };
  };
}

/** Runs the handshake. A site that is not `shippable` keeps `auto` from shipping. */
export async function shakeHands(network: Network, holding: Holding, shippable: boolean): Promise<Agreement> {
  const mine: Inventory = {
    edgeCount: holding.summary.edgeCount * (holding.doubled ? 2 : 1),
    shipBytes: network.channels.length > 0 ? estimateShipping(holding) : 0,
    shippable,
    weights: holding.weighted ? needsOf(holding.summary) : NO_WEIGHTS,
    nameHash: hashOfSets(holding.sets),
  };
  const [roster, agreeOnNames] = network.isHub
    ? await lead(network, holding, mine)
    : await follow(network, holding, mine);
  const before = network.bytes;
  const vertices = new Vertices(await agreeOnNames());
  return { roster, vertices, nameBytes: network.bytes - before + NAME_HASH_BYTES * network.channels.length };
}

type Handshake = [Roster, () => Promise<readonly Names[]>];

async function follow(network: Network, holding: Holding, mine: Inventory): Promise<Handshake> {
  const [hub] = network.channels;
  network.send(hub, "inventory", inventoryCodec(holding.weighted), mine);
  // The hub answers with a lone flag when it needs this site's fingerprint to order it.
  const reply = replyCodec(holding.weighted);
  let roster = await network.receive(hub, "roster", reply);
  if (!roster) {
    network.send(hub, "fingerprint", hashCodec, fingerprint(holding));
    roster = await network.receive(hub, "roster", reply);
  }
  demand(roster !== null, "it asks for a fingerprint twice");
  demand(
    roster.holders[roster.site] === mine.edgeCount > 0 && roster.edgeCount >= mine.edgeCount,
    "it miscounts this site's edges",
  );
  // This bounds what a shipment can claim by what the site already holds.
  const holderCount = roster.holders.filter(Boolean).length;
  demand(roster.fullest !== roster.site || roster.edgeCount <= holderCount * mine.edgeCount, "it miscounts the edges");
  demand(holderCount === 0 || roster.holders[roster.fullest], "its fullest site has no edges");
  demand(mine.shippable || !roster.shippable, "it would have this site ship edges that it cannot");
  const { sameNames, holders } = roster;
  const weights = combineNeeds(roster.weights, mine.weights);
  return [{ ...roster, weights }, () => joinNames(network, holding.sets, sameNames, holders.length)];
}

function replyCodec(weighted: boolean): Codec<Roster | null> {
  return (coder, roster) =>
    coder.chance(0.9, roster !== null) ? rosterCodec(weighted)(coder, roster ?? undefined) : null;
}

async function lead(network: Network, holding: Holding, mine: Inventory): Promise<Handshake> {
  const reply = replyCodec(holding.weighted);
  const others = [];
  for (const channel of network.channels) {
    const inventory = await network.receive(channel, "inventory", inventoryCodec(holding.weighted));
    others.push({ channel, inventory, print: [0, 0] as readonly number[] });
  }

  // Sites are ordered by what they hold, never by when they connected.
  const counts = others.map(({ inventory }) => inventory.edgeCount);
  const tied = others.filter((_, i) => counts.indexOf(counts[i]) !== counts.lastIndexOf(counts[i]));
  for (const { channel } of tied) network.send(channel, "roster", reply, null);
  for (const other of tied) other.print = await network.receive(other.channel, "fingerprint", hashCodec);
  others.sort(
    (a, b) => b.inventory.edgeCount - a.inventory.edgeCount || a.print[0] - b.print[0] || a.print[1] - b.print[1],
  );
  network.channels = others.map(({ channel }) => channel);

  const all = [mine, ...others.map(({ inventory }) => inventory)];
  const fullest = all.length > 1 && all[1].edgeCount > mine.edgeCount ? 1 : 0;
  const hops = (site: number): number => (site === fullest ? 0 : site === 0 || fullest === 0 ? 1 : 2);
  const roster: Roster = {
    site: 0,
    holders: all.map(({ edgeCount }) => edgeCount > 0),
    fullest,
    sameNames: true,
    edgeCount: all.reduce((sum, { edgeCount }) => sum + edgeCount, 0),
    shipBytes: all.reduce((sum, { shipBytes }, site) => sum + hops(site) * shipBytes, 0),
    shippable: all.every(({ shippable }) => shippable),
    weights: all.map(({ weights }) => weights).reduce(combineNeeds),
  };
  const same = others.map(({ inventory }) => inventory.nameHash.every((word, i) => word === mine.nameHash[i]));
  others.forEach(({ channel }, i) =>
    network.send(channel, "roster", reply, { ...roster, site: i + 1, sameNames: same[i] }),
  );
  return [roster, () => mergeNames(network, holding.sets, same)];
}

/** A hash of a site's names and edges that does not depend on the order of its rows. */
function fingerprint({ edges, summary }: Holding): number[] {
  const hash = summary.names.addTo(new Hash()).integer(summary.largest);
  if (!(edges instanceof Graph)) return hash.digest();
  const { tails, heads, weights } = edges.parts;
  let sum = 0;
  for (let e = 0; e < tails.length; e++)
    sum = (sum + scramble(scramble(scramble(tails[e]) + heads[e]) + (weights ? weights[e] | 0 : 1))) | 0;
  return hash.word(sum).digest();
}
