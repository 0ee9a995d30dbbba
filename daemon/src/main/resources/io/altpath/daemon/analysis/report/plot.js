// Plots a route's paths by cost and hops, over the priority regions.

const REGION_COLOURS = { A: "#d5eedd", B1: "#eaf3d3", B2: "#fbf3cd", C: "#fde6d2", D: "#f3f4f6" };

/** Names the region in which each objective is 0 (as requested), 1 (acceptable) or 2 (neither). */
function regionName(grades) {
  if (grades.includes(2)) return "D";
  if (!grades.includes(1)) return "A";
  return !grades.includes(0) ? "C" : grades[0] === 0 ? "B1" : "B2";
}

/** Cuts an axis into the spans of each grade, or leaves it whole if it is no objective. */
function spans(scale, threshold) {
  const [least, most] = scale.domain();
  const cuts = threshold ? [least, threshold.requested, threshold.acceptable, most] : [least, most];
  const pixels = cuts.map(scale.copy().clamp(true));
  return d3
    .pairs(pixels)
    .map((ends, grade) => ({ grade, start: d3.min(ends), size: Math.abs(ends[1] - ends[0]) }));
}

/**
 * An axis takes in every point, and each threshold that is near enough not to squash them.
 * Costs that lie far apart get a log scale.
 */
function axisScale(values, threshold, minSpan, range) {
  const [low, high] = d3.extent(values);
  const reach = Math.max(3 * (high - low), high / 4, 6 * minSpan);
  const near = [threshold?.requested, threshold?.acceptable].filter(
    (v) => v > low - reach && v < high + reach,
  );
  const [least, most] = d3.extent([low, high, ...near]);
  if (!minSpan && least > 0 && most > 10 * least)
    return d3.scaleLog([least / 1.4, most * 1.4], range);
  const pad = Math.max((most - least) * 0.12, minSpan / 2, most * 0.01) || 1;
  return d3.scaleLinear([Math.max(0, least - pad), most + pad], range);
}

function drawPlot(svg, model, route, pathClass, onPoint) {
  const [width, height, left, bottom] = [464, 300, 66, 34];
  const thresholds = d3.index(route.thresholds, (each) => each.objective);
  const threshold = (objective) =>
    model.objectives.includes(objective) ? thresholds.get(objective) : undefined;
  // Hops are whole, so their regions meet between two counts, where no path can lie on the line.
  const { requested, acceptable } = threshold("hops") ?? {};
  const hopLines = threshold("hops") && {
    requested: Math.floor(requested) + 0.5,
    acceptable: Math.floor(acceptable) + 0.5,
  };
  const points = [...route.listed, ...route.front];
  const x = axisScale(
    points.map((p) => p.hops),
    hopLines,
    1,
    [left, width - 4],
  );
  const y = axisScale(
    points.map((p) => p.cost),
    threshold("cost"),
    0,
    [height - bottom, 18],
  );
  const place = (point) => `translate(${x(point.hops)},${y(point.cost)})`;
  svg.attr("viewBox", [0, 0, width, height]).selectChildren().remove();

  // With delay among the objectives, a point on this plane does not decide its region.
  const hasRegions = model.objectives.every(
    (objective) => objective !== "delay" && threshold(objective),
  );
  const labelled = new Set();
  for (const [across, up] of d3.cross(spans(x, hopLines), spans(y, threshold("cost")))) {
    if (!across.size || !up.size) continue;
    const name = regionName(
      model.objectives.map((objective) => (objective === "hops" ? across : up).grade),
    );
    const cell = svg
      .append("g")
      .attr("class", "region")
      .attr("transform", `translate(${across.start},${up.start})`);
    cell
      .append("rect")
      .attr("width", across.size)
      .attr("height", up.size)
      .attr("fill", REGION_COLOURS[hasRegions ? name : "D"])
      .attr("stroke", !hasRegions ? "#b9c2ce" : name === "D" ? REGION_COLOURS.D : "#fff");
    if (hasRegions && !labelled.has(name) && across.size > 20 && up.size > 12) {
      labelled.add(name);
      const clearance = ([dx, dy]) =>
        d3.min(points, (p) =>
          Math.hypot(x(p.hops) + 8 - across.start - dx, y(p.cost) - up.start - dy),
        );
      const [dx, dy] = d3.greatest(d3.cross([11, across.size - 11], [11, up.size - 4]), clearance);
      cell.append("text").attr("x", dx).attr("y", dy).attr("text-anchor", "middle").text(name);
    }
  }

  const hopTicks = x.ticks(8).filter(Number.isInteger);
  svg
    .append("g")
    .attr("transform", `translate(0,${height - bottom})`)
    .call(d3.axisBottom(x).tickValues(hopTicks).tickFormat(figure).tickSizeOuter(0));
  svg
    .append("g")
    .attr("transform", `translate(${left},0)`)
    .call(
      d3
        .axisLeft(y)
        .ticks(6)
        .tickFormat(y.base ? y.tickFormat(6, figure) : figure)
        .tickSize(3)
        .tickSizeOuter(0),
    );
  svg
    .append("text")
    .attr("x", (left + width) / 2)
    .attr("y", height - 3)
    .attr("text-anchor", "middle")
    .text("hops");
  svg
    .append("text")
    .attr("x", left)
    .attr("y", 10)
    .text(`cost (${model.cost}${y.base ? ", log scale" : ""})`);

  if (route.front.length) {
    const ideal = {
      cost: d3.min(route.front, (p) => p.cost),
      hops: d3.min(route.front, (p) => p.hops),
    };
    svg
      .append("path")
      .attr("class", "ideal")
      .attr("transform", place(ideal))
      .attr("d", d3.symbol(d3.symbolStar, 200))
      .append("title")
      .text(`ideal: cost ${figure(ideal.cost)}, ${counted(ideal.hops, "hop")}`);
  }
  svg
    .append("g")
    .selectAll("circle")
    .data(route.front)
    .join("circle")
    .attr("class", "front")
    .attr("r", 7)
    .attr("transform", place);

  const marks = svg
    .append("g")
    .selectAll("g")
    .data(d3.reverse(route.listed))
    .join("g")
    .attr("class", (path) => `point ${pathClass(path)}`)
    .attr("transform", place)
    .on("pointerenter", (_, path) => onPoint(path))
    .on("pointerleave", () => onPoint());
  marks.append("circle").attr("r", 5);
  marks
    .append("title")
    .text((path) => `${pathName(path)}: cost ${figure(path.cost)}, ${counted(path.hops, "hop")}`);
  marks.filter(".active").raise();
  for (const group of labelGroups(route.listed, x, y)) {
    const names =
      group
        .slice(0, 3)
        .map((path) => path.name)
        .join(", ") + (group.length > 3 ? "…" : "");
    const fitsRight = x(group[0].hops) + 12 + 7 * names.length < width;
    svg
      .append("text")
      .attr("class", "name")
      .attr("transform", place(group[0]))
      .text(names)
      .attr("x", fitsRight ? 12 : -12)
      .attr("y", 4)
      .attr("text-anchor", fitsRight ? "start" : "end");
  }
  return hasRegions;
}

/** Groups the paths whose names would print over each other. */
function labelGroups(paths, x, y) {
  const groups = [];
  for (const path of paths) {
    const near = ([first]) =>
      Math.abs(x(first.hops) - x(path.hops)) < 24 && Math.abs(y(first.cost) - y(path.cost)) < 11;
    const group = groups.find(near);
    if (group) group.push(path);
    else groups.push([path]);
  }
  return groups;
}
