// Messages for the fullest site alone. Among many sites they cross one or two links, where `speak` crosses all.
import type { EdgeList } from "../graph/edge-list.js";
import { type Codec, Coder } from "../wire/coder.js";
import { codeCount } from "../wire/numbers.js";
import type { Session } from "./session.js";

export const NO_EDGES: EdgeList = { tails: new Int32Array(0), heads: new Int32Array(0), weights: new Float64Array(0) };

/** What each site sends. Only its sender and the fullest site run the codec, so it must change no public state. */
export interface Parcel<T> {
  readonly label: string;
  readonly codec: Codec<T>;
  /** Runs at each sender. */
  draft(): T;
  /** The edges that a value gives away. They are counted, and do not join `session.revealed`. */
  edgesOf(value: T): EdgeList;
}

interface Delivery<T> {
  readonly bits: number;
  readonly payload: Uint8Array;
  readonly edges: EdgeList;
  readonly value?: T;
}

/** The sites that `gather` hears from, in its order. */
export function sendersOf({ speakers, roster }: Session): number[] {
  return speakers.filter((site) => site !== roster.fullest).sort((a, b) => a - b);
}

/** Every other site that has edges sends a parcel to the fullest, which gets them in order. The rest get none. */
export async function gather<T>(session: Session, parcel: Parcel<T>): Promise<T[]> {
  const { fullest } = session.roster;
  const senders = sendersOf(session);
  const deliveries: Delivery<T>[] = [];
  await session.network.breathe();
  for (const site of senders) deliveries.push(await move(session, site, parcel));
  await account(session, parcel.label, senders, deliveries);
  return session.site === fullest ? deliveries.map(({ value }) => value as T) : [];
}

/** One parcel goes to the fullest site, through the hub if neither is the hub. Sites that take no part learn nothing. */
async function move<T>(session: Session, from: number, parcel: Parcel<T>): Promise<Delivery<T>> {
  const { network, roster, site } = session;
  const channelTo = (other: number): number => (network.isHub ? other - 1 : 0);
  const code = (coder: Coder, draft?: T): Delivery<T> => {
    const value = parcel.codec(coder, draft);
    return { value, edges: parcel.edgesOf(value), bits: coder.bits, payload: coder.finish() };
  };
  if (site === from) {
    const delivery = code(new Coder(), parcel.draft());
    session.outflow.release(delivery.edges);
    network.channels[channelTo(roster.fullest)].send(delivery.payload);
    return delivery;
  }
  if (site === roster.fullest || network.isHub) {
    const payload = await network.channels[channelTo(from)].receive(session.mostMessageBytes);
    if (site === roster.fullest) return code(new Coder(payload));
    network.channels[channelTo(roster.fullest)].send(payload);
  }
  return { bits: 0, payload: new Uint8Array(0), edges: NO_EDGES };
}

/** Counts the parcels. Among more than two sites, only the fullest knows their sizes, and it tells the others. */
async function account(
  session: Session,
  label: string,
  senders: readonly number[],
  deliveries: readonly Delivery<unknown>[],
): Promise<void> {
  const { fullest, edgeCount } = session.roster;
  let sizes = deliveries.map(({ bits, edges }) => [bits, edges.tails.length]);
  const codec: Codec<number[][]> = (coder, given) =>
    senders.map((_, i) => [
      codeCount(coder, 8 * session.mostMessageBytes, given?.[i][0]),
      codeCount(coder, edgeCount, given?.[i][1]),
    ]);
  const clocks = senders.map((site) => session.meter.clock(site));
  const record = (): void =>
    senders.forEach((site, i) => {
      const { payload, edges } = deliveries[i];
      session.record({ site, to: fullest, label, bits: sizes[i][0], payload, edges }, clocks[i], sizes[i][1]);
    });
  if (session.siteCount <= 2 || senders.length === 0) return record();
  // The parcels are counted inside the codec, so that they come before the message that tells of them.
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
