// Graphs in JSON: node-link documents (NetworkX, d3, graphology, Cytoscape), lists of edges, and JSON Lines.
import { InputError, counted, quote } from "../../graph/errors.js";
import { EdgeAttributes } from "../attributes.js";
import type { ByteStream } from "../byte-stream.js";
import { type Collector, checkDeclared } from "../collector.js";
import { findEnds, listed, locate } from "../columns.js";
import { JSON_TOKEN, type Json, nextMember, opens, parseKey, parseValue, textOf } from "./json-values.js";
import { END, type Parser, checkDepth, parseTokens } from "./tokens.js";

type Members = Map<string, Json>;

/** The keys under which tools keep a node's or an edge's own attributes. */
const WRAPPERS = ["attributes", "data", "properties", "metadata"];

export function readJson(text: ByteStream, collector: Collector): Promise<void> {
  return parseTokens(text, JSON_TOKEN, new JsonGraph(collector).parseFile(), collector);
}

class JsonGraph {
  readonly #attributes: EdgeAttributes;
  readonly #ids: (string | undefined)[] = [];
  readonly #labels: (string | undefined)[] = [];
  #ends: readonly [string, string] | undefined;
  #hasEdgeList = false;
  #endsAreNumbers = true;
  #directed: boolean | undefined;
  #someEdgeDeclares = false;

  constructor(readonly collector: Collector) {
    this.#attributes = new EdgeAttributes(collector);
  }

  *parseFile(): Parser {
    const { collector } = this;
    let values = 0;
    for (let token; (token = yield) !== END; values++) {
      if (this.#hasEdgeList) throw new InputError("more follows the graph; save each graph in a file of its own");
      if (token === "[") yield* this.#parseTopArray();
      else if (token !== "{") throw new InputError(`expected a JSON object or array, but found ${quote(token)}`);
      else {
        // After one record, this is JSON Lines, and no record is a whole document.
        const members = values > 0 ? yield* parseValue(token, 1) : yield* this.#parseDocument(1);
        if (this.#hasEdgeList) continue;
        if (this.#ids.length > 0) throw new InputError('there are "nodes", but no list of "edges" or "links"');
        this.#addEdge(members);
      }
    }
    collector.leave();
    if (values === 0 && collector.facts.format === "json") throw new InputError("the file is empty");
    if (values === 0) collector.warn("the file is empty, so this site has no edges");
    collector.facts.format = this.#hasEdgeList ? "json" : "jsonl";
    if (!this.#someEdgeDeclares) collector.builder.directed = this.#directed;
    if (this.#ids.length > 0) this.#addNodes();
  }

  /** A list of edges, or one edge of JSON Lines. */
  *#parseTopArray(): Parser {
    const row: Json[] = [];
    for (let token, isFirst = true; (token = yield* nextMember("]", isFirst)) !== undefined; isFirst = false) {
      const value = yield* parseValue(token, 2);
      if (row.length === 0 && opens(token)) this.#addElement(value);
      else if (row.length < 4) row.push(value);
    }
    if (row.length > 0) this.#addEdge(row);
    else this.#hasEdgeList = true;
  }

  /** Streams the lists of nodes and edges, and returns the other members. */
  *#parseDocument(depth: number): Parser<Members> {
    checkDepth(depth);
    const members: Members = new Map();
    for (let token, isFirst = true; (token = yield* nextMember("}", isFirst)) !== undefined; isFirst = false) {
      const key = yield* parseKey(token);
      const first = yield;
      const kind = key.toLowerCase();
      if (first === "[" && /^(nodes|vertices)$/.test(kind)) yield* parseEach(depth, (node) => this.#addNode(node));
      else if (first === "[" && /^(edges|links|elements)$/.test(kind)) {
        if (this.#hasEdgeList) throw new InputError("a second list of edges starts here; keep one");
        this.#hasEdgeList = true;
        yield* parseEach(depth, (value) => (kind === "elements" ? this.#addElement(value) : this.#addEdge(value)));
      } else if (first === "{" && kind === "nodes") yield* this.#parseNodesById(depth);
      else if (first === "{" && /^(graph|elements)$/.test(kind) && !this.#hasEdgeList)
        yield* this.#parseDocument(depth + 1);
      else {
        const value = yield* parseValue(first, depth + 1);
        if (members.size < 4096) members.set(key, value);
      }
    }
    const options = members.get("options");
    const type = options instanceof Map ? options.get("type") : undefined;
    const directed = members.get("directed");
    if (directed === "true" || type === '"directed"') this.#directed = true;
    if (directed === "false" || type === '"undirected"') this.#directed = false;
    return members;
  }

  *#parseNodesById(depth: number): Parser {
    for (let token, isFirst = true; (token = yield* nextMember("}", isFirst)) !== undefined; isFirst = false) {
      yield* parseKey(token);
      const node = yield* parseValue(yield, depth + 2);
      this.#addNode(node instanceof Map ? node.set("id", token) : token);
    }
  }

  /** Cytoscape keeps nodes and edges in one list. */
  #addElement(value: Json): void {
    const data = value instanceof Map ? value.get("data") : undefined;
    const isNode = data instanceof Map && data.has("id") && !findEnds([...flattened(value as Members).keys()]);
    if (isNode) this.#addNode(value);
    else this.#addEdge(value);
  }

  #addNode(node: Json): void {
    checkDeclared(this.#ids.length + 1, 0);
    const isKeyed = node instanceof Map && node.has("key") && !node.has("id");
    const members = node instanceof Map ? flattened(node) : new Map([["id", node]]);
    const id = members.get(isKeyed ? "key" : "id");
    const label = members.get("name") ?? members.get("label");
    this.#ids.push(id === undefined ? undefined : nameOf(id).normalize());
    this.#labels.push(typeof label === "string" ? textOf(label).normalize() : undefined);
  }

  #addEdge(edge: Json): void {
    const { collector } = this;
    const members = edge instanceof Map ? flattened(edge) : rowMembers(edge);
    const [source, target] = edge instanceof Map ? this.#endsOf(members) : ["source", "target"];
    const [tail, head] = [source, target].map((key) => {
      const end = members.get(key);
      if (end === undefined) throw new InputError(`the edge has no ${quote(key)}; add it or remove the edge`);
      this.#endsAreNumbers &&= typeof end === "string" && end[0] !== '"';
      return collector.vertex(nameOf(end));
    });
    const isUndirected = members.get("undirected") === "true" || members.get("directed") === "false";
    this.#someEdgeDeclares ||= isUndirected;
    collector.direct(!isUndirected);
    const attributes = new Map<string, string>();
    for (const [key, value] of members) {
      if (key !== source && key !== target) attributes.set(key, typeof value === "string" ? textOf(value) : "[...]");
    }
    this.#attributes.add(tail, head, attributes);
  }

  #endsOf(members: Members): readonly [string, string] {
    if (this.#ends) return this.#ends;
    const names = [...members.keys()];
    const asked = this.collector.options.columns
      ?.slice(0, 2)
      .map((column) => locate(column, { names, width: names.length }));
    const found = findEnds(names);
    const [source, target] =
      asked?.map((i) => names[i]) ?? (found && !found.tied ? [names[found.source], names[found.target]] : []);
    if (source === undefined) {
      throw new InputError(
        `found no list of "edges" or "links", and no source and target among the keys ${listed(names) || "of {}"}; name them with --columns`,
      );
    }
    this.collector.facts.columns = { source, target };
    return (this.#ends = [source, target]);
  }

  /** Edges may refer to nodes by id, by position in the list, or by name. Which it is shows once all are read. */
  #addNodes(): void {
    const { collector } = this;
    const { names } = collector.builder;
    const ids = this.#ids;
    const labels = this.#labels;
    const isComplete = (list: readonly (string | undefined)[]): list is string[] => !list.includes(undefined);
    const unlisted = (list: readonly string[]): number =>
      names.size - new Set(list.filter((name) => names.has(name))).size;
    const declare = (list: readonly string[]): void =>
      list.forEach((id, i) => collector.label(collector.vertex(id), labels[i] ?? "", false));
    collector.facts.variant = "node-link";
    if (isComplete(ids) && unlisted(ids) === 0) return declare(ids);
    const hasNumericIds = ids.every((id) => /^\d+$/.test(id ?? ""));
    const fitsPositions = this.#endsAreNumbers && names.largestInteger() < ids.length;
    if (isComplete(labels) && !fitsPositions && unlisted(labels) === 0) return declare(labels);
    if (fitsPositions) {
      if (hasNumericIds)
        collector.warn("edges use numbers that are no node's id, so all were read as positions in the list of nodes");
      return ids.forEach((id, i) => collector.label(names.integer(i), id ?? labels[i] ?? "", true));
    }
    if (!isComplete(ids))
      throw new InputError('some nodes have no "id", and the edges fit neither the nodes\' positions nor their names');
    collector.warn(`edges use ${counted(unlisted(ids), "id")} that no node has; each was added as a vertex`);
    declare(ids);
  }
}

/** Streams the rest of an array. */
function* parseEach(depth: number, visit: (value: Json) => void): Parser {
  for (let token, isFirst = true; (token = yield* nextMember("]", isFirst)) !== undefined; isFirst = false) {
    visit(yield* parseValue(token, depth + 2));
  }
}

/** Lifts wrapped attributes up beside the others. */
function flattened(members: Members): Members {
  for (const key of WRAPPERS) {
    const inner = members.get(key);
    if (!(inner instanceof Map)) continue;
    members.delete(key);
    for (const [name, value] of inner) if (!members.has(name)) members.set(name, value);
  }
  return members;
}

/** `[source, target]`, then perhaps a weight or an object of attributes. */
function rowMembers(row: Json): Members {
  if (!Array.isArray(row) || row.length < 2 || row.length > 3) {
    throw new InputError("an edge must be an object, [source, target] or [source, target, weight]");
  }
  const [source, target, third] = row;
  const members: Members = third instanceof Map ? third : new Map(third === undefined ? [] : [["weight", third]]);
  return members.set("source", source).set("target", target);
}

/** NetworkX writes a tuple as an array, and d3 replaces an edge's ends by the nodes themselves. */
function nameOf(value: Json): string {
  // As JSON numbers, 2 and 2.0 are one value.
  if (typeof value === "string") return value[0] === '"' ? textOf(value) : textOf(value).replace(/\.0+$/, "");
  if (Array.isArray(value)) return `(${value.map(nameOf).join(", ")})`;
  const id = value.get("id") ?? value.get("name");
  if (id === undefined) throw new InputError('a vertex is given as an object that has no "id"');
  return nameOf(id);
}
