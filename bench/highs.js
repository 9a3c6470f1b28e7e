// Usage: node highs.js MODEL.lp SECONDS. Prints the time of the solve alone, its best and its bound.
"use strict";
const fs = require("fs");

require("highs")().then((highs) => {
  const [path, limit] = process.argv.slice(2);
  const model = highs.createModel({ format: "lp", data: fs.readFileSync(path, "utf8") });

  model.options.set({ output_flag: false, time_limit: Number(limit), mip_rel_gap: 0 });
  const started = performance.now();
  model.run();
  const seconds = (performance.now() - started) / 1000;

  console.log(JSON.stringify([seconds, model.getObjectiveValue(), model.info.get("mip_dual_bound")]));
});
