// The page's state in the fragment of its address: #to=ID&link=ID&node=ID&srlg=N&view=X,Y,SPAN

const RISK_KINDS = ["link", "node", "srlg"];

function toAddress({ route, failed, view }) {
  const fields = [...failed].map((risk) => [risk.kind, risk.id]);
  if (route) fields.unshift(["to", route.to.id]);
  if (view) fields.push(["view", view.map((value) => +value.toFixed(2)).join(",")]);
  return `#${new URLSearchParams(fields)}`;
}

/** An address may have been made for another report. What this one lacks goes into `unknown`. */
function fromAddress(fragment, model, defaultRoute) {
  const state = { route: defaultRoute, failed: new Set(), view: undefined, unknown: [] };
  for (const [key, value] of new URLSearchParams(fragment.slice(1))) {
    if (key === "view") {
      const view = value.split(",").map(Number);
      const isDrawable = view.every((each) => Math.abs(each) < 1e7) && view[2] >= 0.01;
      if (view.length === 3 && isDrawable) state.view = view;
    } else if (key === "to") {
      const route = model.routeTo.get(model.findRisk("node", value));
      if (route) state.route = route;
      else state.unknown.push(`destination ${printable(value)}`);
    } else if (RISK_KINDS.includes(key)) {
      const risk = model.findRisk(key, value);
      if (risk) state.failed.add(risk);
      else state.unknown.push(`${key} ${printable(value)}`);
    }
  }
  return state;
}
