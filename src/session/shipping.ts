// The baseline: every site sends its edges to the fullest one.
import { joinEdges, sortEdges } from "../graph/adjacency.js";
import type { EdgeList } from "../graph/edge-list.js";
import { type Codec, Coder, demand } from "../wire/coder.js";
import { codeCount } from "../wire/numbers.js";
import type { Session } from "./session.js";
import { shippingModel } from "./shipping-estimate.js";

const NO_EDGES: EdgeList = { tails: new Int32Array(0), heads: new Int32Array(0), weights: new Float64Array(0) };

interface Shipment {
  readonly bits: number;
  readonly count: number;
  readonly payload: Uint8Array;
  readonly edges: EdgeList;
}

/**
 * Moves all edges to the fullest site and runs `finish` with that site as the only one that has any.
 * Unless the problem `countsRepeats`, an edge that a site holds twice is sent once.
 */
export async function withEdgesShipped<T>(
  session: Session,
  countsRepeats: boolean,
  finish: () => Promise<T>,
): Promise<T> {
  const { fullest } = session.roster;
  const senders = session.speakers.filter((site) => site !== fullest).sort((a, b) => a - b);
  session.stage("ship");
  await session.own.loadAll();
  const shipments: Shipment[] = [];
  for (const site of senders) shipments.push(await move(session, site, countsRepeats));
  await account(session, senders, shipments);

  session.speakers = session.speakers.slice(0, 1);
  const received = shipments.map(({ edges }) => edges);
  if (session.site === fullest && senders.length > 0) {
    session.own.replace(joinEdges([session.own.list(), ...received]));
    session.isShipped = (u, v, weight) => {
      const swap = session.shape === "undirected" && v < u;
      return received.some((edges) => contains(edges, swap ? v : u, swap ? u : v, weight));
    };
  } else if (session.site !== fullest) {
    session.own.replace(NO_EDGES);
  }

  session.stage("answer");
  const outcome = await finish();
  if (senders.length > 0) await discountShipped(session);
  return outcome;
}

/** One site's edges go to the fullest, through the hub if neither is the hub. Sites that take no part learn nothing. */
async function move(session: Session, from: number, countsRepeats: boolean): Promise<Shipment> {
  const { network, roster, site } = session;
  const channelTo = (other: number): number => (network.isHub ? other - 1 : 0);
  const codec: Codec<EdgeList> = (coder, edges) => shippingModel(session.layout).code(coder, roster.edgeCount, edges);
  let coder = new Coder();
  let edges = NO_EDGES;
  if (site === from) {
    const sorted = sortEdges(session.vertexCount, session.own.list(), session.shape === "undirected");
    edges = codec(coder, countsRepeats ? sorted : withoutRepeats(sorted));
    session.outflow.release(edges);
    const payload = coder.finish();
    network.channels[channelTo(roster.fullest)].send(payload);
    return { bits: coder.bits, count: edges.tails.length, payload, edges };
  }
  if (site === roster.fullest || network.isHub) {
    const payload = await network.channels[channelTo(from)].receive(session.mostMessageBytes);
    if (site === roster.fullest) {
      edges = codec((coder = new Coder(payload)), undefined);
      checkWeights(session, edges);
      return { bits: coder.bits, count: edges.tails.length, payload: coder.finish(), edges };
    }
    network.channels[channelTo(roster.fullest)].send(payload);
  }
  return { bits: 0, count: 0, payload: new Uint8Array(0), edges };
}

function checkWeights({ weights: scale }: Session, { weights }: EdgeList): void {
  const least = scale.negative ? -scale.largest : 0;
  demand(!weights || weights.every((weight) => weight >= least && weight <= scale.largest), "a weight is out of range");
}

/** Counts the shipments. Among more than two sites, only the fullest knows their sizes, and it tells the others. */
async function account(session: Session, senders: readonly number[], shipments: readonly Shipment[]): Promise<void> {
  const { fullest, edgeCount } = session.roster;
  let sizes = shipments.map(({ bits, count }) => [bits, count]);
  const codec: Codec<number[][]> = (coder, given) =>
    senders.map((_, i) => [
      codeCount(coder, 8 * session.mostMessageBytes, given?.[i][0]),
      codeCount(coder, edgeCount, given?.[i][1]),
    ]);
  const clocks = senders.map((site) => session.meter.clock(site));
  const record = (): void =>
    senders.forEach((site, i) => {
      const { payload, edges } = shipments[i];
      session.record(
        { site, to: fullest, label: "all edges", bits: sizes[i][0], payload, edges },
        clocks[i],
        sizes[i][1],
      );
    });
  if (session.siteCount <= 2 || senders.length === 0) return record();
  // The shipments are counted inside the codec, so that they come before the message that tells of them.
  await session.speak(
    fullest,
    "shipment sizes",
    (coder, given) => {
      sizes = codec(coder, given);
      record();
      return sizes;
    },
    () => sizes,
  );
}

/** Edges of the answer that were shipped had already left their sites. Only the fullest site knows how many they are. */
async function discountShipped(session: Session): Promise<void> {
  const { tails, heads, weights } = session.revealed.edges.list();
  const twice = await session.speak(
    session.roster.fullest,
    "shipped edges in the answer",
    (coder, count) => codeCount(coder, tails.length, count),
    () => tails.reduce((count, u, e) => count + (session.isShipped?.(u, heads[e], weights[e]) ? 1 : 0), 0),
  );
  session.meter.countEdges(-twice);
}

/** Drops, in place, each edge that has the same ends and weight as an earlier one of a sorted list. */
function withoutRepeats({ tails, heads, weights }: EdgeList): EdgeList {
  let kept = 0;
  for (let start = 0, end = 0; start < tails.length; start = end) {
    while (end < tails.length && tails[end] === tails[start] && heads[end] === heads[start]) end++;
    if (end - start > 1) weights?.subarray(start, end).sort();
    for (let e = start; e < end; e++) {
      if (e > start && (!weights || weights[e] === weights[kept - 1])) continue;
      tails[kept] = tails[e];
      heads[kept] = heads[e];
      if (weights) weights[kept] = weights[e];
      kept++;
    }
  }
  return {
    tails: tails.subarray(0, kept),
    heads: heads.subarray(0, kept),
    weights: weights?.subarray(0, kept) ?? null,
  };
}

/** Looks for an edge in a sorted list. */
function contains({ tails, heads, weights }: EdgeList, u: number, v: number, weight: number): boolean {
  let low = 0;
  for (let high = tails.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (tails[middle] < u || (tails[middle] === u && heads[middle] < v)) low = middle + 1;
    else high = middle;
  }
  for (; low < tails.length && tails[low] === u && heads[low] === v; low++)
    if (!weights || weights[low] === weight) return true;
  return false;
}
