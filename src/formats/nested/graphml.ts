// GraphML. Nested graphs are flattened, and a node that holds a graph is a vertex too.
import { InputError, quote } from "../../graph/errors.js";
import { EdgeAttributes } from "../attributes.js";
import type { ByteStream } from "../byte-stream.js";
import type { Collector } from "../collector.js";
import { type XmlAttributes, type XmlHandler, XmlReader, required } from "./xml.js";

export async function readGraphml(text: ByteStream, collector: Collector): Promise<void> {
  const handler = new Graphml(collector);
  const xml = new XmlReader(handler);
  collector.follow(xml);
  await xml.readAll(text);
  collector.leave();
  if (handler.graphCount === 0) throw new InputError("there is no <graph> in this file");
}

/** An open node or edge. A node has only a `tail`. */
interface Item {
  readonly tail: number;
  readonly head: number;
  readonly directed: boolean;
  readonly values: Map<string, string>;
}

/** The ids that igraph and yEd make up on saving. They mean nothing outside the file. */
const MADE_UP_ID = /^n\d+(::n\d+)*$/;

class Graphml implements XmlHandler {
  graphCount = 0;
  readonly #attributes: EdgeAttributes;
  readonly #keyNames = new Map<string, string>();
  readonly #edgeDefaults = new Map<string, string>();
  readonly #items: Item[] = [];
  /** For each open graph, whether its edges are directed by default. */
  readonly #graphs: boolean[] = [];
  #isRooted = false;
  /** The open <key>, if it applies to edges. */
  #edgeKey: string | undefined;
  #dataName = "";
  /** How many elements are open from the outermost <data> in. Their content is not GraphML. */
  #dataDepth = 0;
  #hasMadeUpIds = true;

  constructor(readonly collector: Collector) {
    this.#attributes = new EdgeAttributes(collector);
  }

  open(name: string, attributes: XmlAttributes): void {
    const { collector } = this;
    if (!this.#isRooted && name !== "graphml")
      throw new InputError(`this XML starts with ${quote(name)}, and is neither GraphML nor GEXF`);
    this.#isRooted = true;
    if (this.#dataDepth > 0) this.#dataDepth++;
    else if (name === "data") {
      const key = attributes.key ?? "";
      this.#dataName = this.#keyNames.get(key) ?? key;
      this.#dataDepth = 1;
    } else if (name === "key") {
      const id = required(attributes, "id", name);
      const title = attributes["attr.name"] ?? id;
      this.#keyNames.set(id, title);
      this.#edgeKey = /^(edge|all)$/.test(attributes.for ?? "all") ? title : undefined;
    } else if (name === "graph") this.#openGraph(attributes.edgedefault);
    else if (name === "node") {
      const id = required(attributes, "id", name);
      this.#hasMadeUpIds &&= MADE_UP_ID.test(id);
      this.#items.push({ tail: collector.vertex(id), head: -1, directed: false, values: new Map() });
    } else if (name === "edge") {
      const values = new Map(this.#edgeDefaults);
      if (attributes.weight !== undefined) values.set("weight", attributes.weight);
      this.#items.push({
        tail: collector.vertex(required(attributes, "source", name)),
        head: collector.vertex(required(attributes, "target", name)),
        directed:
          attributes.directed === undefined ? this.#graphs.at(-1) !== false : /^(true|1)$/i.test(attributes.directed),
        values,
      });
    } else if (name === "hyperedge")
      throw new InputError("a hyperedge is not an edge between two vertices; remove or expand it");
    else if (name === "locator")
      throw new InputError("a <locator> points outside the file, which is never followed; put its content here");
  }

  close(name: string, text: string): void {
    if (this.#dataDepth > 0) {
      const values = this.#items.at(-1)?.values;
      if (--this.#dataDepth === 0) values?.set(this.#dataName, text);
      else if (/^(Node|Edge)Label$/.test(name) && text.trim() !== "" && !values?.has("label"))
        values?.set("label", text);
    } else if (name === "default" && this.#edgeKey !== undefined) this.#edgeDefaults.set(this.#edgeKey, text);
    else if (name === "key") this.#edgeKey = undefined;
    else if (name === "graph") this.#graphs.pop();
    else if (name === "node" || name === "edge") {
      const { tail, head, directed, values } = this.#items.pop() as Item;
      if (name === "edge") {
        this.collector.direct(directed);
        this.#attributes.add(tail, head, values);
      } else {
        const label = values.get("name") ?? values.get("label") ?? values.get("Label");
        if (label !== undefined) this.collector.label(tail, label.trim(), this.#hasMadeUpIds);
      }
    }
  }

  #openGraph(edgeDefault: string | undefined): void {
    if (edgeDefault !== undefined && !/^(un)?directed$/i.test(edgeDefault)) {
      throw new InputError(`edgedefault is ${quote(edgeDefault)}; it must be "directed" or "undirected"`);
    }
    const directed = edgeDefault === undefined ? this.#graphs.at(-1) !== false : /^d/i.test(edgeDefault);
    if (this.#graphs.length === 0) {
      if (this.graphCount++ > 0) throw new InputError("a second graph starts here; save each in a file of its own");
      this.collector.builder.directed = directed;
    }
    this.#graphs.push(directed);
  }
}
