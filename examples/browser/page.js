// The page gives each worker its edges and one end of a channel. It takes no part in the run.
const boxes = [...document.querySelectorAll("textarea")];
const [form, select, button, status] = ["form", "select", "button", "[role=status]"].map((selector) =>
  document.querySelector(selector),
);

// A sample to start from: every pair of 120 vertices, dealt out at random.
let state = 1;
const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
const sample = [[], []];
for (let u = 0; u < 120; u++)
  for (let v = 0; v < u; v++) sample[below(2)].push(`${below(2) ? [u, v] : [v, u]},${1 + below(999)}`);
boxes.forEach((box, site) => (box.value = sample[site].join("\n")));

function runSite(worker, task) {
  return new Promise((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = () => resolve({ error: "the worker did not start; build the library first" });
    worker.postMessage(task, [task.port]);
  });
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  button.disabled = true;
  document.querySelector("iframe")?.remove();
  status.textContent = "Solving…";

  const { port1, port2 } = new MessageChannel();
  const source = boxes[0].value.split(",")[0].trim();
  const workers = boxes.map(() => new Worker("site.js", { type: "module" }));
  const replies = await Promise.all(
    [port1, port2].map((port, site) =>
      runSite(workers[site], { site, port, name: select.value, source, text: boxes[site].value }),
    ),
  );
  for (const worker of workers) worker.terminate();
  button.disabled = false;

  const errors = replies.flatMap(({ error }, site) => (error ? `Site ${site}: ${error}.` : []));
  if (errors.length > 0) return void (status.textContent = errors.join(" "));
  const [{ cost, report }] = replies;
  status.textContent = `Both sites have the answer. They sent ${cost.bytes} bytes in ${cost.rounds} rounds.`;
  const frame = document.createElement("iframe");
  status.after(Object.assign(frame, { title: "The report of site 0", sandbox: "allow-scripts", srcdoc: report }));
});
